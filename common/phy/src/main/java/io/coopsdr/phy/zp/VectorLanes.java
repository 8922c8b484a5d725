package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Lanes.Term;
import jdk.incubator.vector.FloatVector;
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
}
