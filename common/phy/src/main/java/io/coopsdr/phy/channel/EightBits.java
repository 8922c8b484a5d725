package io.coopsdr.phy.channel;

/**
 * An 8-bit converter: steps of 1/128, rounded to the nearest and clipped at -128 and 127. The loops
 * are plain on purpose: they first run when a node is already on the air, where cold vector code
 * would make it late.
 */
public final class EightBits {
  /** Adding 1.5 · 2^23 rounds a small float to an integer and leaves that in the low bits. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int LOWEST_STEP_BITS = Float.floatToRawIntBits(ROUNDER / 128 - 1);

  private EightBits() {}

  /** Rounds and clips {@code count} values. NaN becomes an arbitrary step. */
  public static void pack(float[] values, int from, byte[] steps, int at, int count) {
    // Clipping is rare, so the first pass only watches for it.
    int range = 0;
    for (int n = 0; n < count; n++) {
      int bits = Float.floatToRawIntBits(values[from + n] + ROUNDER / 128);
      range |= bits - LOWEST_STEP_BITS;
      steps[at + n] = (byte) bits;
    }
    if (range >>> 8 != 0) {
      for (int n = 0; n < count; n++) {
        steps[at + n] = step(values[from + n]);
      }
    }
  }

  /** Turns {@code count} steps into values. */
  public static void unpack(byte[] steps, int from, float[] values, int at, int count) {
    for (int n = 0; n < count; n++) {
      values[at + n] = steps[from + n] * 0x1p-7f;
    }
  }

  static byte step(float value) {
    float scaled = value * 128;
    return (byte)
        Float.floatToRawIntBits((scaled > 127 ? 127 : scaled < -128 ? -128 : scaled) + ROUNDER);
  }
}
