package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Lanes.Term;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twins of the kernels in {@link Lanes}. */
final class VectorLanes {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  private VectorLanes() {}

  static void dot(
      Term term,
      IqBuffer a,
      int aRow,
      int aStep,
      IqBuffer b,
      int bRow,
      int bStep,
      int count,
      IqBuffer out,
      int outRow) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q();
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      // Four separate sums, so that no multiply-add waits for the one before it.
      FloatVector ii = FloatVector.zero(SPECIES), qq = ii, iq = ii, qi = ii;
      int x = aRow * COUNT + lane, y = bRow * COUNT + lane;
      for (int n = 0; n < count; n++, x += aStep * COUNT, y += bStep * COUNT) {
        FloatVector xi = FloatVector.fromArray(SPECIES, ai, x);
        FloatVector xq = FloatVector.fromArray(SPECIES, aq, x);
        FloatVector yi = FloatVector.fromArray(SPECIES, bi, y);
        FloatVector yq = FloatVector.fromArray(SPECIES, bq, y);
        ii = xi.fma(yi, ii);
        qq = xq.fma(yq, qq);
        iq = xi.fma(yq, iq);
        qi = xq.fma(yi, qi);
      }
      FloatVector sign = FloatVector.broadcast(SPECIES, term.sign);
      FloatVector signQ = FloatVector.broadcast(SPECIES, term.sign * term.imaginarySign);
      int z = outRow * COUNT + lane;
      ii.fma(sign, FloatVector.fromArray(SPECIES, out.i(), z))
          .sub(qq.mul(signQ))
          .intoArray(out.i(), z);
      qi.fma(signQ, iq.fma(sign, FloatVector.fromArray(SPECIES, out.q(), z))).intoArray(out.q(), z);
    }
  }

  static void twoDots(
      Term term,
      IqBuffer a,
      int aRow,
      int aStep,
      IqBuffer b,
      int bRow,
      int bStep,
      int count,
      IqBuffer out,
      int outRow,
      int nextRow) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q(), oi = out.i(), oq = out.q();
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector ii0 = FloatVector.zero(SPECIES), qq0 = ii0, iq0 = ii0, qi0 = ii0;
      FloatVector ii1 = ii0, qq1 = ii0, iq1 = ii0, qi1 = ii0;
      int x = aRow * COUNT + lane, y = bRow * COUNT + lane;
      FloatVector yi = FloatVector.fromArray(SPECIES, bi, y);
      FloatVector yq = FloatVector.fromArray(SPECIES, bq, y);
      for (int n = 0; n < count; n++, x += aStep * COUNT) {
        FloatVector xi = FloatVector.fromArray(SPECIES, ai, x);
        FloatVector xq = FloatVector.fromArray(SPECIES, aq, x);
        ii0 = xi.fma(yi, ii0);
        qq0 = xq.fma(yq, qq0);
        iq0 = xi.fma(yq, iq0);
        qi0 = xq.fma(yi, qi0);
        y += bStep * COUNT;
        yi = FloatVector.fromArray(SPECIES, bi, y);
        yq = FloatVector.fromArray(SPECIES, bq, y);
        ii1 = xi.fma(yi, ii1);
        qq1 = xq.fma(yq, qq1);
        iq1 = xi.fma(yq, iq1);
        qi1 = xq.fma(yi, qi1);
      }
      FloatVector sign = FloatVector.broadcast(SPECIES, term.sign);
      FloatVector signQ = FloatVector.broadcast(SPECIES, term.sign * term.imaginarySign);
      int z = outRow * COUNT + lane, next = nextRow * COUNT + lane;
      ii0.fma(sign, FloatVector.fromArray(SPECIES, oi, z)).sub(qq0.mul(signQ)).intoArray(oi, z);
      qi0.fma(signQ, iq0.fma(sign, FloatVector.fromArray(SPECIES, oq, z))).intoArray(oq, z);
      ii1.fma(sign, FloatVector.fromArray(SPECIES, oi, next))
          .sub(qq1.mul(signQ))
          .intoArray(oi, next);
      qi1.fma(signQ, iq1.fma(sign, FloatVector.fromArray(SPECIES, oq, next))).intoArray(oq, next);
    }
  }

  static void products(
      Term term, IqBuffer a, int aRow, IqBuffer b, int bRow, int count, IqBuffer out, int outRow) {
    float[] bi = b.i(), bq = b.q(), oi = out.i(), oq = out.q();
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector xi = FloatVector.fromArray(SPECIES, a.i(), aRow * COUNT + lane).mul(term.sign);
      FloatVector xq =
          FloatVector.fromArray(SPECIES, a.q(), aRow * COUNT + lane)
              .mul(term.sign * term.imaginarySign);
      for (int n = 0; n < count; n++) {
        int y = (bRow + n) * COUNT + lane, z = (outRow + n) * COUNT + lane;
        FloatVector yi = FloatVector.fromArray(SPECIES, bi, y);
        FloatVector yq = FloatVector.fromArray(SPECIES, bq, y);
        xi.fma(yi, FloatVector.fromArray(SPECIES, oi, z)).sub(xq.mul(yq)).intoArray(oi, z);
        xi.fma(yq, xq.fma(yi, FloatVector.fromArray(SPECIES, oq, z))).intoArray(oq, z);
      }
    }
  }

  static void scale(IqBuffer in, int inRow, float[] gains, int gainRow, IqBuffer out, int outRow) {
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector gain = FloatVector.fromArray(SPECIES, gains, gainRow * COUNT + lane);
      int x = inRow * COUNT + lane, z = outRow * COUNT + lane;
      FloatVector.fromArray(SPECIES, in.i(), x).mul(gain).intoArray(out.i(), z);
      FloatVector.fromArray(SPECIES, in.q(), x).mul(gain).intoArray(out.q(), z);
    }
  }

  static void decimate(
      IqBuffer taps, int tap, IqBuffer in, int inRow, int count, IqBuffer out, int outRow) {
    float[] hi = taps.i(), hq = taps.q(), xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector zero = FloatVector.zero(SPECIES);
      FloatVector ii0 = zero, iq0 = zero, qi0 = zero, qq0 = zero;
      FloatVector ii1 = zero, iq1 = zero, qi1 = zero, qq1 = zero;
      FloatVector ii2 = zero, iq2 = zero, qi2 = zero, qq2 = zero;
      for (int n = 0; n < count; n++) {
        FloatVector re = FloatVector.fromArray(SPECIES, xi, (inRow + n) * COUNT + lane);
        FloatVector im = FloatVector.fromArray(SPECIES, xq, (inRow + n) * COUNT + lane);
        FloatVector a0 = FloatVector.broadcast(SPECIES, hi[tap + n]);
        ii0 = re.fma(a0, ii0);
        iq0 = im.fma(a0, iq0);
        FloatVector b0 = FloatVector.broadcast(SPECIES, hq[tap + n]);
        qi0 = re.fma(b0, qi0);
        qq0 = im.fma(b0, qq0);
        FloatVector a1 = FloatVector.broadcast(SPECIES, hi[tap + n - 3]);
        ii1 = re.fma(a1, ii1);
        iq1 = im.fma(a1, iq1);
        FloatVector b1 = FloatVector.broadcast(SPECIES, hq[tap + n - 3]);
        qi1 = re.fma(b1, qi1);
        qq1 = im.fma(b1, qq1);
        FloatVector a2 = FloatVector.broadcast(SPECIES, hi[tap + n - 6]);
        ii2 = re.fma(a2, ii2);
        iq2 = im.fma(a2, iq2);
        FloatVector b2 = FloatVector.broadcast(SPECIES, hq[tap + n - 6]);
        qi2 = re.fma(b2, qi2);
        qq2 = im.fma(b2, qq2);
      }
      int to = outRow * COUNT + lane;
      ii0.add(qq0).intoArray(yi, to);
      iq0.sub(qi0).intoArray(yq, to);
      ii1.add(qq1).intoArray(yi, to + COUNT);
      iq1.sub(qi1).intoArray(yq, to + COUNT);
      ii2.add(qq2).intoArray(yi, to + 2 * COUNT);
      iq2.sub(qi2).intoArray(yq, to + 2 * COUNT);
    }
  }

  /** The twin of {@link Modulation#DCM}'s demapper, for one axis of two tones. */
  static void demapPair(
      float[] in, float[] precision, int lowRow, int highRow, float step, float[] out, int outRow) {
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      int low = lowRow * COUNT + lane, high = highRow * COUNT + lane;
      FloatVector x = FloatVector.fromArray(SPECIES, in, low),
          y = FloatVector.fromArray(SPECIES, in, high);
      FloatVector a = x.add(x).add(y).mul(2 * step), b = x.sub(y.add(y)).mul(2 * step);
      FloatVector c =
          FloatVector.fromArray(SPECIES, precision, low)
              .sub(FloatVector.fromArray(SPECIES, precision, high))
              .mul(4 * step * step);
      a.add(a).add(b.sub(c).abs()).sub(b.add(c).abs()).intoArray(out, outRow * COUNT + lane);
      b.add(b).add(a.sub(c).abs()).sub(a.add(c).abs()).intoArray(out, (outRow + 1) * COUNT + lane);
    }
  }

  static void invert(float[] x, int row, float[] floors, float[] out, int outRow) {
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector value = FloatVector.fromArray(SPECIES, x, row * COUNT + lane),
          floor = FloatVector.fromArray(SPECIES, floors, lane);
      FloatVector.broadcast(SPECIES, 1f)
          .div(floor.blend(value, value.compare(GT, floor)))
          .intoArray(out, outRow * COUNT + lane);
    }
  }

  static void flush(IqBuffer row, float level) {
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector re = FloatVector.fromArray(SPECIES, row.i(), lane),
          im = FloatVector.fromArray(SPECIES, row.q(), lane);
      IntVector keep =
          re.abs()
              .add(im.abs())
              .reinterpretAsInts()
              .neg()
              .add(Float.floatToRawIntBits(level) - 1)
              .lanewise(ASHR, 31);
      re.reinterpretAsInts().and(keep).reinterpretAsFloats().intoArray(row.i(), lane);
      im.reinterpretAsInts().and(keep).reinterpretAsFloats().intoArray(row.q(), lane);
    }
  }

  static void reflect(IqBuffer r, IqBuffer a, int aRow, IqBuffer b, int bRow, int count) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q();
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      FloatVector minusI = FloatVector.fromArray(SPECIES, r.i(), lane).neg();
      FloatVector plusQ = FloatVector.fromArray(SPECIES, r.q(), lane), minusQ = plusQ.neg();
      for (int n = 0; n < count; n++) {
        int x = (aRow + n) * COUNT + lane, y = (bRow + n) * COUNT + lane;
        FloatVector xi = FloatVector.fromArray(SPECIES, ai, x),
            xq = FloatVector.fromArray(SPECIES, aq, x);
        FloatVector yi = FloatVector.fromArray(SPECIES, bi, y),
            yq = FloatVector.fromArray(SPECIES, bq, y);
        yi.fma(minusI, yq.fma(minusQ, xi)).intoArray(ai, x + count * COUNT);
        yq.fma(minusI, yi.fma(plusQ, xq)).intoArray(aq, x + count * COUNT);
        xi.fma(minusI, xq.fma(plusQ, yi)).intoArray(bi, y);
        xq.fma(minusI, xi.fma(minusQ, yq)).intoArray(bq, y);
      }
    }
  }
}
