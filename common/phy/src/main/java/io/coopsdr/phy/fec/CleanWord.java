package io.coopsdr.phy.fec;

import io.coopsdr.phy.dsp.Simd;

/**
 * Reads a terminated block of {@link ConvolutionalCode} that arrived without an error. If the soft
 * values' signs form a code word, no other word scores more, and the trellis can be spared.
 *
 * <p>With A = g_A u and B = g_B u as polynomials in the delay D, the signs form a code word if g_B
 * A + g_A B = 0, and then u = (D² + D⁴) A + (1 + D + D² + D³ + D⁴) B. A long holds 64 steps.
 */
final class CleanWord {
  /** Bit d is the coefficient of D^d. */
  private static final int INVERSE_A = 0b10100, INVERSE_B = 0b11111;

  private static final int GENERATOR_A = Integer.reverse(ConvolutionalCode.GENERATOR_A) >>> 25;
  private static final int GENERATOR_B = Integer.reverse(ConvolutionalCode.GENERATOR_B) >>> 25;

  private CleanWord() {}

  /**
   * Writes the bits and returns true, or gives up at the first error, with some of them written.
   */
  static boolean read(float[] llrs, int offset, int bitCount, byte[] bits, int bitOffset) {
    long lastA = 0, lastB = 0;
    // Past its end the block counts as zeros, which only a word with a tail of zeros agrees with.
    for (int step = 0; step < bitCount + ConvolutionalCode.TAIL_BITS; step += Long.SIZE) {
      int count = Math.min(Long.SIZE, bitCount - step);
      long a = 0, b = 0;
      int n = 0, at = offset + 2 * step;
      for (; Simd.ENABLED && n + 16 <= count; n += 16) {
        int ones = ~VectorSoftValues.signs(llrs, at + 2 * n);
        a |= (ones & 0xffffL) << n;
        b |= (long) (ones >>> 16) << n;
      }
      for (; n < count; n++) {
        a |= (long) (~Float.floatToRawIntBits(llrs[at + 2 * n]) >>> 31) << n;
        b |= (long) (~Float.floatToRawIntBits(llrs[at + 2 * n + 1]) >>> 31) << n;
      }
      if (times(GENERATOR_B, a, lastA) != times(GENERATOR_A, b, lastB)) {
        return false;
      }
      write(times(INVERSE_A, a, lastA) ^ times(INVERSE_B, b, lastB), count, bits, bitOffset + step);
      lastA = a;
      lastB = b;
    }
    return true;
  }

  /** 64 steps of a sequence times a polynomial, given the 64 before them. */
  private static long times(int polynomial, long steps, long before) {
    long product = -(polynomial & 1L) & steps;
    for (int d = 1; d <= ConvolutionalCode.TAIL_BITS; d++) {
      product ^= -(polynomial >> d & 1L) & (steps << d | before >>> (Long.SIZE - d));
    }
    return product;
  }

  private static void write(long word, int count, byte[] bits, int offset) {
    int n = 0;
    for (; n + 8 <= count; n += 8) {
      Bits.EIGHT.set(bits, offset + n, Bits.spread((int) (word >>> n) & 0xff));
    }
    Bits.write(word >>> n, count - n, bits, offset + n);
  }
}
