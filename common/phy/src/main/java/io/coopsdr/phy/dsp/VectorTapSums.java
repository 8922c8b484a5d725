package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of {@link TapSums}, with consecutive outputs in the lanes, and of {@link
 * Resampler}.
 */
final class VectorTapSums {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  private VectorTapSums() {}

  static int complex(
      IqBuffer taps,
      int tapOffset,
      int tapCount,
      float signI,
      float signQ,
      IqBuffer in,
      int from,
      int direction,
      IqBuffer out,
      int to,
      int count) {
    int n = 0;
    // Four vectors go faster as two and two than as three and one.
    for (;
        Math.abs(direction) == 1 && n <= count - 3 * LANES && (count - n) / LANES != 4;
        n += 3 * LANES) {
      complexThree(taps, tapOffset, tapCount, signI, signQ, in, from + n, direction, out, to + n);
    }
    for (; n <= count - 2 * LANES; n += 2 * LANES) {
      complexTwo(taps, tapOffset, tapCount, signI, signQ, in, from + n, direction, out, to + n);
    }
    for (; n <= count - LANES; n += LANES) {
      complexOne(taps, tapOffset, tapCount, signI, signQ, in, from + n, direction, out, to + n);
    }
    return n;
  }

  /** Three vectors of outputs: twelve independent sums hide the latency of a multiply-add. */
  private static void complexThree(
      IqBuffer taps,
      int tapOffset,
      int tapCount,
      float signI,
      float signQ,
      IqBuffer in,
      int from,
      int direction,
      IqBuffer out,
      int to) {
    float[] hi = taps.i(), hq = taps.q(), xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    FloatVector zero = FloatVector.zero(F);
    FloatVector ii0 = zero, iq0 = zero, qi0 = zero, qq0 = zero;
    FloatVector ii1 = zero, iq1 = zero, qi1 = zero, qq1 = zero;
    FloatVector ii2 = zero, iq2 = zero, qi2 = zero, qq2 = zero;
    // The samples are read forwards in either direction, which lets C2 check their bounds only
    // once.
    int back = direction < 0 ? tapCount - 1 : 0, end = from - back + tapCount;
    for (int l = tapOffset + back, at = from - back; at < end; l += direction, at++) {
      FloatVector tapI = broadcast(F, hi[l]), tapQ = broadcast(F, hq[l]);
      FloatVector re0 = fromArray(F, xi, at), im0 = fromArray(F, xq, at);
      ii0 = re0.fma(tapI, ii0);
      iq0 = im0.fma(tapI, iq0);
      qi0 = re0.fma(tapQ, qi0);
      qq0 = im0.fma(tapQ, qq0);
      FloatVector re1 = fromArray(F, xi, at + LANES), im1 = fromArray(F, xq, at + LANES);
      ii1 = re1.fma(tapI, ii1);
      iq1 = im1.fma(tapI, iq1);
      qi1 = re1.fma(tapQ, qi1);
      qq1 = im1.fma(tapQ, qq1);
      FloatVector re2 = fromArray(F, xi, at + 2 * LANES), im2 = fromArray(F, xq, at + 2 * LANES);
      ii2 = re2.fma(tapI, ii2);
      iq2 = im2.fma(tapI, iq2);
      qi2 = re2.fma(tapQ, qi2);
      qq2 = im2.fma(tapQ, qq2);
    }
    fromArray(F, yi, to).add(ii0.mul(signI).sub(qq0.mul(signQ))).intoArray(yi, to);
    fromArray(F, yq, to).add(iq0.mul(signI).add(qi0.mul(signQ))).intoArray(yq, to);
    fromArray(F, yi, to + LANES).add(ii1.mul(signI).sub(qq1.mul(signQ))).intoArray(yi, to + LANES);
    fromArray(F, yq, to + LANES).add(iq1.mul(signI).add(qi1.mul(signQ))).intoArray(yq, to + LANES);
    fromArray(F, yi, to + 2 * LANES)
        .add(ii2.mul(signI).sub(qq2.mul(signQ)))
        .intoArray(yi, to + 2 * LANES);
    fromArray(F, yq, to + 2 * LANES)
        .add(iq2.mul(signI).add(qi2.mul(signQ)))
        .intoArray(yq, to + 2 * LANES);
  }

  /** Two vectors of outputs, at any stride. */
  private static void complexTwo(
      IqBuffer taps,
      int tapOffset,
      int tapCount,
      float signI,
      float signQ,
      IqBuffer in,
      int from,
      int direction,
      IqBuffer out,
      int to) {
    float[] hi = taps.i(), hq = taps.q(), xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    FloatVector zero = FloatVector.zero(F);
    FloatVector ii0 = zero, iq0 = zero, qi0 = zero, qq0 = zero;
    FloatVector ii1 = zero, iq1 = zero, qi1 = zero, qq1 = zero;
    for (int l = tapOffset, at = from; l < tapOffset + tapCount; l++, at += direction) {
      FloatVector tapI = broadcast(F, hi[l]), tapQ = broadcast(F, hq[l]);
      FloatVector re0 = fromArray(F, xi, at), im0 = fromArray(F, xq, at);
      ii0 = re0.fma(tapI, ii0);
      iq0 = im0.fma(tapI, iq0);
      qi0 = re0.fma(tapQ, qi0);
      qq0 = im0.fma(tapQ, qq0);
      FloatVector re1 = fromArray(F, xi, at + LANES), im1 = fromArray(F, xq, at + LANES);
      ii1 = re1.fma(tapI, ii1);
      iq1 = im1.fma(tapI, iq1);
      qi1 = re1.fma(tapQ, qi1);
      qq1 = im1.fma(tapQ, qq1);
    }
    fromArray(F, yi, to).add(ii0.mul(signI).sub(qq0.mul(signQ))).intoArray(yi, to);
    fromArray(F, yq, to).add(iq0.mul(signI).add(qi0.mul(signQ))).intoArray(yq, to);
    fromArray(F, yi, to + LANES).add(ii1.mul(signI).sub(qq1.mul(signQ))).intoArray(yi, to + LANES);
    fromArray(F, yq, to + LANES).add(iq1.mul(signI).add(qi1.mul(signQ))).intoArray(yq, to + LANES);
  }

  /** One vector of outputs. */
  private static void complexOne(
      IqBuffer taps,
      int tapOffset,
      int tapCount,
      float signI,
      float signQ,
      IqBuffer in,
      int from,
      int direction,
      IqBuffer out,
      int to) {
    float[] hi = taps.i(), hq = taps.q(), xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    FloatVector zero = FloatVector.zero(F);
    FloatVector ii = zero, iq = zero, qi = zero, qq = zero;
    for (int l = tapOffset, at = from; l < tapOffset + tapCount; l++, at += direction) {
      FloatVector tapI = broadcast(F, hi[l]), tapQ = broadcast(F, hq[l]);
      FloatVector re = fromArray(F, xi, at), im = fromArray(F, xq, at);
      ii = re.fma(tapI, ii);
      iq = im.fma(tapI, iq);
      qi = re.fma(tapQ, qi);
      qq = im.fma(tapQ, qq);
    }
    fromArray(F, yi, to).add(ii.mul(signI).sub(qq.mul(signQ))).intoArray(yi, to);
    fromArray(F, yq, to).add(iq.mul(signI).add(qi.mul(signQ))).intoArray(yq, to);
  }

  static int real(
      float[] taps,
      int tapCount,
      float sign,
      IqBuffer in,
      int from,
      IqBuffer out,
      int to,
      int count) {
    int n = 0;

    for (; n <= count - 2 * LANES; n += 2 * LANES) {
      realTwo(taps, tapCount, sign, in, from + n, out, to + n);
    }
    for (; n <= count - LANES; n += LANES) {
      realOne(taps, tapCount, sign, in, from + n, out, to + n);
    }
    return n;
  }

  private static void realTwo(
      float[] taps, int tapCount, float sign, IqBuffer in, int from, IqBuffer out, int to) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    FloatVector re0 = FloatVector.zero(F), im0 = re0, re1 = re0, im1 = re0;
    for (int at = from - tapCount + 1; at <= from; at++) {
      FloatVector tap = broadcast(F, taps[from - at]);
      re0 = fromArray(F, xi, at).fma(tap, re0);
      im0 = fromArray(F, xq, at).fma(tap, im0);
      re1 = fromArray(F, xi, at + LANES).fma(tap, re1);
      im1 = fromArray(F, xq, at + LANES).fma(tap, im1);
    }
    fromArray(F, yi, to).add(re0.mul(sign)).intoArray(yi, to);
    fromArray(F, yq, to).add(im0.mul(sign)).intoArray(yq, to);
    fromArray(F, yi, to + LANES).add(re1.mul(sign)).intoArray(yi, to + LANES);
    fromArray(F, yq, to + LANES).add(im1.mul(sign)).intoArray(yq, to + LANES);
  }

  private static void realOne(
      float[] taps, int tapCount, float sign, IqBuffer in, int from, IqBuffer out, int to) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    FloatVector re = FloatVector.zero(F), im = re;
    for (int l = 0; l < tapCount; l++) {
      FloatVector tap = broadcast(F, taps[l]);
      re = fromArray(F, xi, from - l).fma(tap, re);
      im = fromArray(F, xq, from - l).fma(tap, im);
    }
    fromArray(F, yi, to).add(re.mul(sign)).intoArray(yi, to);
    fromArray(F, yq, to).add(im.mul(sign)).intoArray(yq, to);
  }

  /** One output, through taps that lie {@code fraction} of the way from one row to the next. */
  static void interpolate(
      float[] bank,
      int row,
      int tapCount,
      float fraction,
      IqBuffer in,
      int from,
      IqBuffer out,
      int to) {
    float[] xi = in.i(), xq = in.q();
    FloatVector re = FloatVector.zero(F), im = re, weight = broadcast(F, fraction);
    for (int l = 0; l < tapCount; l += LANES) {
      FloatVector below = fromArray(F, bank, row + l);
      FloatVector tap = fromArray(F, bank, row + tapCount + l).sub(below).fma(weight, below);
      re = fromArray(F, xi, from + l).fma(tap, re);
      im = fromArray(F, xq, from + l).fma(tap, im);
    }
    out.i()[to] = re.reduceLanes(ADD);
    out.q()[to] = im.reduceLanes(ADD);
  }
}
