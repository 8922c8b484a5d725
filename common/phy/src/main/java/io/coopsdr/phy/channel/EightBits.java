package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.Simd;

/** An 8-bit converter: steps of 1/128, rounded to the nearest and clipped at -128 and 127. */
public final class EightBits {
  /** Adding 1.5 · 2^23 rounds a small float to an integer and leaves that in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  private EightBits() {}

  /** Rounds and clips {@code count} values. NaN becomes an arbitrary step. */
  public static void pack(float[] values, int from, byte[] steps, int at, int count) {
    int n = Simd.ENABLED ? VectorEightBits.pack(values, from, steps, at, count) : 0;
    for (; n < count; n++) {
      steps[at + n] = step(values[from + n]);
    }
  }

  /** Turns {@code count} steps into values. */
  public static void unpack(byte[] steps, int from, float[] values, int at, int count) {
    int n = Simd.ENABLED ? VectorEightBits.unpack(steps, from, values, at, count) : 0;
    for (; n < count; n++) {
      values[at + n] = steps[from + n] * 0x1p-7f;
    }
  }

  static byte step(float value) {
    float scaled = value * 128;
    return (byte)
        Float.floatToRawIntBits((scaled > 127 ? 127 : scaled < -128 ? -128 : scaled) + ROUNDER);
  }
}
