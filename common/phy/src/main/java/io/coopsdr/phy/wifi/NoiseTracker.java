package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.USED;

import java.util.Arrays;

/**
 * Follows the noise from symbol to symbol as a level times a shape across the carriers. A click
 * shows in the level and a narrow interferer in the shape. Either counts only once it stands out
 * from chance, since needlessly uneven weights cost a few tenths of a dB.
 */
final class NoiseTracker {
  private static final float SHAPE_RATE = 0.125f;
  private static final float LEVEL_RATE = 0.2f;

  /** Two standard deviations of the shape in white noise. */
  private static final float SHAPE_MARGIN = 0.5f;

  /** The same for the level of one symbol. */
  private static final float LEVEL_MARGIN = 1.3f;

  /** White noise exceeds its mean this many times on one carrier in 150. */
  private static final float OUTLIER = 5;

  private final float[] shape = new float[SIZE];
  private final float[] ratios = new float[USED.length];
  private float level;
  private int symbols;

  /** Starts from white noise. */
  void start(double noise) {
    Arrays.fill(shape, 1);
    level = floored((float) noise);
    symbols = 0;
  }

  /** The level expected in the next symbol. */
  float level() {
    return level;
  }

  /** How many times the level a carrier's noise is expected to be. */
  float shape(int c) {
    return Math.max(1, shape[c] - SHAPE_MARGIN);
  }

  /** The level in these errors, not counting a few carriers that stand far above the rest. */
  float measure(float[] error) {
    float sum = 0;
    for (int n = 0; n < ratios.length; n++) {
      ratios[n] = error[USED[n]] / shape(USED[n]);
      sum += ratios[n];
    }
    for (float before = Float.POSITIVE_INFINITY; sum < 0.9f * before; ) {
      before = sum;
      float limit = OUTLIER * sum / ratios.length;
      sum = 0;
      for (float ratio : ratios) {
        sum += ratio < limit ? ratio : limit;
      }
    }
    return floored(sum / ratios.length);
  }

  /** The level to believe of a symbol: the expected one, unless it measures clearly above. */
  static float believed(float expected, float measured) {
    return measured > LEVEL_MARGIN * expected ? measured : expected;
  }

  /** Sets a symbol's noise to the shape at this level. */
  void fill(TrackedSymbol symbol, float symbolLevel) {
    symbol.level = symbolLevel;
    for (int c = 0; c < SIZE; c++) {
      symbol.noise[c] = symbolLevel * shape(c);
    }
  }

  /** Learns from a symbol's errors and their {@link #measure}. */
  void update(float[] error, float measured) {
    float scale = 1 / believed(level, measured);
    for (int c = 0; c < SIZE; c++) {
      shape[c] += SHAPE_RATE * (error[c] * scale - shape[c]);
    }
    // One loud symbol moves the level little, and one that is far quieter ends a loud spell.
    float rate = Math.max(LEVEL_RATE, 1f / (++symbols + 1));
    level = Math.min(level + rate * (Math.min(measured, 3 * level) - level), 2 * measured);
  }

  private static float floored(float noise) {
    return Math.max(noise, (float) ChannelEstimator.NOISE_FLOOR);
  }
}
