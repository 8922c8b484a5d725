package io.coopsdr.phy.dsp;

/** The sliding sums of products behind {@link Fir} and {@link Correlator}. */
final class TapSums {
  private TapSums() {}

  /** out[n] += Σ_l (signI Re h[l] + j signQ Im h[l]) in[n + direction l]. */
  static void complex(
      IqBuffer taps,
      int tapOffset,
      int tapCount,
      float signI,
      float signQ,
      IqBuffer in,
      int inOffset,
      int direction,
      IqBuffer out,
      int outOffset,
      int count) {
    float[] hi = taps.i(), hq = taps.q(), xi = in.i(), xq = in.q();
    int n =
        Simd.ENABLED
            ? VectorTapSums.complex(
                taps, tapOffset, tapCount, signI, signQ, in, inOffset, direction, out, outOffset,
                count)
            : 0;
    for (; n < count; n++) {
      float ii = 0, iq = 0, qi = 0, qq = 0;
      for (int l = tapOffset, at = inOffset + n; l < tapOffset + tapCount; l++, at += direction) {
        ii += hi[l] * xi[at];
        iq += hi[l] * xq[at];
        qi += hq[l] * xi[at];
        qq += hq[l] * xq[at];
      }
      out.i()[outOffset + n] += signI * ii - signQ * qq;
      out.q()[outOffset + n] += signI * iq + signQ * qi;
    }
  }

  /** out[n] += sign Σ_l h[l] in[n - l]. */
  static void real(
      float[] taps,
      int tapCount,
      float sign,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    float[] xi = in.i(), xq = in.q();
    int n =
        Simd.ENABLED
            ? VectorTapSums.real(taps, tapCount, sign, in, inOffset, out, outOffset, count)
            : 0;
    for (; n < count; n++) {
      float re = 0, im = 0;
      for (int l = 0; l < tapCount; l++) {
        re += taps[l] * xi[inOffset + n - l];
        im += taps[l] * xq[inOffset + n - l];
      }
      out.i()[outOffset + n] += sign * re;
      out.q()[outOffset + n] += sign * im;
    }
  }
}
