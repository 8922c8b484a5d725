package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.BlockSums.BATCH;
import static io.coopsdr.phy.wifi.BlockSums.BLOCK;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * From a batch of {@link BlockSums} to the sums over the windows that end with each block, with
 * every block's own mean taken out. A running sum would be cheaper, but would carry a loud burst's
 * rounding error on into the quiet behind it.
 */
final class BlockWindows {
  /** A variance this far below a block's energy is rounding error on top of DC. */
  private static final float ROUNDING = 1e-6f;

  /** A series holds a value for each block of the batch, and for as many before it. */
  private static final int SERIES = 2 * BATCH;

  private static final int MEAN_I = BATCH, MEAN_Q = MEAN_I + SERIES, VARIANCE = MEAN_Q + SERIES;

  /** The windows at one lag. */
  static final class Lag {
    private final int lagBlocks;
    private final int windowBlocks;
    private final int raw;
    private final int products;

    /** For each block the real part of the products, then the imaginary, then twice the energy. */
    private final float[] windows = new float[3 * BATCH];

    private Lag(int lagBlocks, int windowBlocks, int raw, int products) {
      this.lagBlocks = lagBlocks;
      this.windowBlocks = windowBlocks;
      this.raw = raw;
      this.products = products;
    }

    void show(int block, Coherence coherence) {
      coherence.set(windows[block], windows[BATCH + block], 0.5 * windows[2 * BATCH + block]);
    }
  }

  final Lag shortLag = new Lag(1, 9, BlockSums.SHORT_LAG, VARIANCE + SERIES);
  final Lag longLag =
      new Lag(BlockSums.LONG_LAG_BLOCKS, 6, BlockSums.LONG_LAG, VARIANCE + 3 * SERIES);

  private final float[] series = new float[7 * SERIES];
  private final boolean vectors;

  BlockWindows() {
    this(Simd.ENABLED);
  }

  BlockWindows(boolean vectors) {
    this.vectors = vectors;
  }

  /** Goes on as if silence had come before. */
  void clear() {
    Arrays.fill(series, 0);
  }

  /** Takes the batch that starts {@code blocks} after the last one did. */
  void advance(int blocks, float[] sums) {
    System.arraycopy(series, blocks, series, 0, series.length - blocks);
    if (vectors) {
      Vectors.centre(sums, series);
      Vectors.centre(sums, series, shortLag);
      Vectors.centre(sums, series, longLag);
      Vectors.sum(series, shortLag);
      Vectors.sum(series, longLag);
      return;
    }
    for (int b = 0; b < BATCH; b++) {
      float i = sums[BlockSums.SUM + b] / BLOCK, q = sums[BlockSums.SUM + BATCH + b] / BLOCK;
      float energy = sums[BlockSums.ENERGY + b];
      series[MEAN_I + b] = i;
      series[MEAN_Q + b] = q;
      series[VARIANCE + b] = Math.abs(energy - BLOCK * (i * i + q * q)) + ROUNDING * energy;
      add(sums, b, shortLag);
      add(sums, b, longLag);
    }
  }

  private void add(float[] sums, int b, Lag lag) {
    float i = series[MEAN_I + b], q = series[MEAN_Q + b];
    float oldI = series[MEAN_I + b - lag.lagBlocks], oldQ = series[MEAN_Q + b - lag.lagBlocks];
    series[lag.products + b] = sums[lag.raw + b] - BLOCK * (i * oldI + q * oldQ);
    series[lag.products + SERIES + b] = sums[lag.raw + BATCH + b] - BLOCK * (q * oldI - i * oldQ);
    float re = 0, im = 0, energy = 0;
    for (int n = b - lag.windowBlocks + 1; n <= b; n++) {
      re += series[lag.products + n];
      im += series[lag.products + SERIES + n];
      energy += series[VARIANCE + n] + series[VARIANCE + n - lag.lagBlocks];
    }
    lag.windows[b] = re;
    lag.windows[BATCH + b] = im;
    lag.windows[2 * BATCH + b] = energy;
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

    static void centre(float[] sums, float[] series) {
      for (int b = 0; b < BATCH; b += F.length()) {
        FloatVector i = fromArray(F, sums, BlockSums.SUM + b).mul(1f / BLOCK);
        FloatVector q = fromArray(F, sums, BlockSums.SUM + BATCH + b).mul(1f / BLOCK);
        FloatVector energy = fromArray(F, sums, BlockSums.ENERGY + b);
        i.intoArray(series, MEAN_I + b);
        q.intoArray(series, MEAN_Q + b);
        energy
            .sub(i.mul(i).add(q.mul(q)).mul((float) BLOCK))
            .abs()
            .add(energy.mul(ROUNDING))
            .intoArray(series, VARIANCE + b);
      }
    }

    static void centre(float[] sums, float[] series, Lag lag) {
      for (int b = 0; b < BATCH; b += F.length()) {
        FloatVector i = fromArray(F, series, MEAN_I + b), q = fromArray(F, series, MEAN_Q + b);
        FloatVector oldI = fromArray(F, series, MEAN_I + b - lag.lagBlocks);
        FloatVector oldQ = fromArray(F, series, MEAN_Q + b - lag.lagBlocks);
        fromArray(F, sums, lag.raw + b)
            .sub(i.mul(oldI).add(q.mul(oldQ)).mul((float) BLOCK))
            .intoArray(series, lag.products + b);
        fromArray(F, sums, lag.raw + BATCH + b)
            .sub(q.mul(oldI).sub(i.mul(oldQ)).mul((float) BLOCK))
            .intoArray(series, lag.products + SERIES + b);
      }
    }

    static void sum(float[] series, Lag lag) {
      for (int b = 0; b < BATCH; b += F.length()) {
        FloatVector re = FloatVector.zero(F), im = re, energy = re;
        for (int n = b - lag.windowBlocks + 1; n != b + 1; n++) {
          re = fromArray(F, series, lag.products + n).add(re);
          im = fromArray(F, series, lag.products + SERIES + n).add(im);
          energy =
              fromArray(F, series, VARIANCE + n)
                  .add(fromArray(F, series, VARIANCE + n - lag.lagBlocks))
                  .add(energy);
        }
        re.intoArray(lag.windows, b);
        im.intoArray(lag.windows, BATCH + b);
        energy.intoArray(lag.windows, 2 * BATCH + b);
      }
    }
  }
}
