package io.coopsdr.phy.fec;

import io.coopsdr.phy.dsp.Simd;

/**
 * Turns log-likelihood ratios of any scale into the integers that {@link Trellis} adds up. Their
 * geometric mean, which a few wild values cannot move, becomes 256 to 512 steps, and the limit is
 * 32767 steps.
 */
final class SoftValues {
  private static final float LIMIT = 32767;

  /** Adding 1.5 · 2^23 rounds a float to an integer, which then stands in its low bits. */
  static final float ROUNDER = 0x1.8p23f;

  private static final int TYPICAL_EXPONENT = 8;

  private SoftValues() {}

  /** Writes each value as a multiple of 64, leaving the low bits of a score free. */
  static void quantize(float[] llrs, int offset, int count, int[] soft, int softOffset) {
    round(llrs, offset, count, gain(llrs, offset, count), LIMIT, Trellis.STEPS, soft, softOffset);
  }

  /** Writes each value times the gain, limited, rounded and shifted left. NaN gives zero. */
  static void round(
      float[] llrs,
      int offset,
      int count,
      float gain,
      float limit,
      int shift,
      int[] soft,
      int softOffset) {
    int n =
        Simd.ENABLED
            ? VectorSoftValues.round(llrs, offset, count, gain, limit, shift, soft, softOffset)
            : 0;
    for (; n < count; n++) {
      float value = llrs[offset + n] * gain;
      if (!(Math.abs(value) <= limit)) {
        value = Float.isNaN(value) ? 0 : Math.copySign(limit, value);
      }
      soft[softOffset + n] =
          (Float.floatToRawIntBits(value + ROUNDER) - Float.floatToRawIntBits(ROUNDER)) << shift;
    }
  }

  /** A power of two, from the mean exponent of the values that are finite and not zero. */
  private static float gain(float[] llrs, int offset, int count) {
    int n = Simd.wholeVectors(count);
    long tally = n > 0 ? VectorSoftValues.tally(llrs, offset, n) : 0;
    for (; n < count; n++) {
      int exponent = Float.floatToRawIntBits(llrs[offset + n]) >> 23 & 255;
      tally += exponent == 0 || exponent == 255 ? 0 : 1L << 36 | exponent;
    }
    // The tally counts the values from bit 36 up, and sums their biased exponents below.
    long mean = (tally & ((1L << 36) - 1)) / Math.max(tally >> 36, 1) - 127;
    return Math.scalb(1f, (int) Math.min(TYPICAL_EXPONENT - mean, Float.MAX_EXPONENT));
  }
}
