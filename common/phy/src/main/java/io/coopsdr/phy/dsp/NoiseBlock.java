package io.coopsdr.phy.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Computes any block of a noise stream from its number. Sample n comes from the 64 bits that the
 * counter-based generator Threefry-2x32 makes of n and the seed (Salmon et al., "Parallel random
 * numbers: as easy as 1, 2, 3"), through the Box-Muller transform. Only correctly rounded float
 * operations are used, so the vector twin gives the same bits.
 */
final class NoiseBlock {
  static final int SIZE = 256;

  /** Four rounds to a group. Thirteen rounds are the fewest that pass BigCrush. */
  private static final int GROUPS = 4;

  /** The bits of √½, the low end of the mantissa range on which the logarithm is expanded. */
  static final int SQRT_HALF_BITS = 0x3f3504f3;

  static final float TWO_LN_2 = 1.3862944f;

  private static final int[] COUNT = IntStream.range(0, SIZE).toArray();
  private static final int KEY_PARITY = 0x1bd11bda;

  private final int[] key = new int[3];
  private final int[] x0 = new int[SIZE];
  private final int[] x1 = new int[SIZE];
  private final float[] radius = new float[SIZE];

  /** Writes block {@code number}, with variance 1 in each part. */
  void generate(long seed, long number, IqBuffer out) {
    key[0] = (int) seed;
    key[1] = (int) (seed >>> 32);
    key[2] = key[0] ^ key[1] ^ KEY_PARITY;
    long counter = number * SIZE;
    int low = (int) counter + key[0], high = (int) (counter >>> 32) + key[1];
    for (int n = 0; n < SIZE; n++) {
      x0[n] = low + COUNT[n];
    }
    Arrays.fill(x1, high);
    for (int g = 1; g <= GROUPS; g += 2) {
      rounds(13, 15, 26, 6, key[g % 3], key[(g + 1) % 3] + g);
      rounds(17, 29, 16, 24, key[(g + 1) % 3], key[(g + 2) % 3] + g + 1);
    }
    if (Simd.ENABLED) {
      VectorPhasors.radii(x0, x1, radius);
      VectorPhasors.turn(x1, radius, out.i(), out.q());
    } else {
      radii();
      turn(out.i(), out.q());
    }
  }

  private void rounds(int r0, int r1, int r2, int r3, int key0, int key1) {
    if (Simd.ENABLED) {
      VectorPhasors.rounds(x0, x1, r0, r1, r2, r3, key0, key1);
      return;
    }
    for (int n = 0; n < SIZE; n++) {
      int a = x0[n] + x1[n];
      int b = Integer.rotateLeft(x1[n], r0) ^ a;
      a += b;
      b = Integer.rotateLeft(b, r1) ^ a;
      a += b;
      b = Integer.rotateLeft(b, r2) ^ a;
      a += b;
      b = Integer.rotateLeft(b, r3) ^ a;
      x0[n] = a + key0;
      x1[n] = b + key1;
    }
  }

  /** r = √(-2 ln u), with u in (0, 1] from 40 bits: 31 of x0 and the low 9 of x1. */
  private void radii() {
    for (int n = 0; n < SIZE; n++) {
      float u = (float) (x0[n] >>> 1) * 0x1p-31f + (float) ((x1[n] & 511) * 2 + 1) * 0x1p-41f;
      // u = 2^e m with m in [√½, √2), and ln m = 2 atanh(s) with s = (m - 1) / (m + 1).
      int bits = Float.floatToRawIntBits(u);
      int e = (bits - SQRT_HALF_BITS) >> 23;
      float m = Float.intBitsToFloat(bits - (e << 23));
      float s = (m - 1) / (m + 1), z = s * s;
      float series = ((z * (-4f / 7) + (-4f / 5)) * z + (-4f / 3)) * z + -4f;
      radius[n] = (float) Math.sqrt(series * s - (float) e * TWO_LN_2);
    }
  }

  /** The angle is 2h, with h in ±π/2 from the high 23 bits of x1. */
  private void turn(float[] re, float[] im) {
    for (int n = 0; n < SIZE; n++) {
      float h = (float) (x1[n] & -512) * Sine.HALF_ANGLE_PER_STEP;
      float sin = Sine.sin(h), cos = Sine.cos(h);
      re[n] = (cos * cos - sin * sin) * radius[n];
      im[n] = (sin + sin) * cos * radius[n];
    }
  }
}
