package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.BlockSums.BLOCK;

import java.util.Arrays;

/**
 * Finds where a training field may be, to a few tens of samples, from the way it repeats itself.
 *
 * <p>The measure is the coherence |Σ x[n] conj(x[n − lag])| / Σ |x|² over a window, which depends
 * on neither level nor carrier offset. Each block of 16 has its own mean taken out, so DC and steps
 * in it do not show. Lag 16 finds the short training; lag 64 finds the long training of a frame
 * whose short training was cut off. Only a peak counts, so a steady tone does not.
 */
final class PreambleDetector {
  /** What {@link #search} returns when it found nothing. */
  static final long NONE = Long.MIN_VALUE;

  /** A power of two, in blocks, that covers the longest window and its lag. */
  private static final int RING = 16;

  /** Noise passes this about once in 100,000 windows; an SNR of 0 dB gives 0.5. */
  static final double SHORT_THRESHOLD = 0.3;

  /**
   * The short training repeats after 64 samples too; above this at lag 16, that is what lag 64
   * sees. An echo 16 samples late gives up to 0.5, and may have cancelled the short training.
   */
  private static final double SHORT_TRAINING_VETO = 0.62;

  /** A variance this far below a block's energy is rounding error on top of DC. */
  private static final float ROUNDING = 1e-6f;

  private final SampleHistory history;
  private final float[] sums = new float[BlockSums.COUNT];
  private final float[] scratch = new float[BlockSums.SCRATCH];
  private final float[] meanI = new float[RING];
  private final float[] meanQ = new float[RING];
  private final Window variance = new Window();

  private final Lag shortLag = new Lag(1, 9, SHORT_THRESHOLD);

  // The guard intervals of data symbols reach 0.33 at lag 64.
  private final Lag longLag = new Lag(4, 6, 0.65);

  private long position;
  private int slot;

  PreambleDetector(SampleHistory history) {
    this.history = history;
  }

  /** Goes on from {@code index} as if silence preceded it. */
  void restart(long index) {
    position = index;
    variance.clear();
    Arrays.fill(meanI, 0);
    Arrays.fill(meanQ, 0);
    shortLag.restart();
    longLag.restart();
  }

  /** The index up to which the stream has been searched. */
  long position() {
    return position;
  }

  /**
   * Searches the whole blocks before {@code limit}, and stops at the first find.
   *
   * @return the likely index of the long training's first sample, or {@link #NONE}
   */
  long search(long limit) {
    while (position + BLOCK <= limit) {
      addBlock();
      boolean shortPeak = shortLag.peakPassed(true);
      boolean longPeak = longLag.peakPassed(!shortLag.exceeds(SHORT_TRAINING_VETO));
      if (shortPeak) {
        return position - Coherence.HOLD_BLOCKS * BLOCK;
      } else if (longPeak) {
        return position - Coherence.HOLD_BLOCKS * BLOCK - Carriers.TRAINING_SAMPLES;
      }
    }
    return NONE;
  }

  /** The short training's measure at {@link #position}. */
  Coherence shortCoherence() {
    return shortLag;
  }

  private void addBlock() {
    BlockSums.compute(history.samples(), history.offset(position), scratch, sums);
    position += BLOCK;
    slot = (slot + 1) & (RING - 1);
    float i = sums[BlockSums.SUM] / BLOCK;
    float q = sums[BlockSums.SUM + 1] / BLOCK;
    float energy = sums[BlockSums.ENERGY];
    meanI[slot] = i;
    meanQ[slot] = q;
    variance.add(slot, Math.abs(energy - BLOCK * (i * i + q * q)) + ROUNDING * energy);
    shortLag.add(sums[BlockSums.SHORT_LAG], sums[BlockSums.SHORT_LAG + 1]);
    longLag.add(sums[BlockSums.LONG_LAG], sums[BlockSums.LONG_LAG + 1]);
  }

  /**
   * Sums over the latest six or nine blocks, built from sums of three. A running sum would be
   * cheaper, but would carry a loud burst's rounding error on into the quiet behind it.
   */
  private static final class Window {
    private final float[] triples = new float[RING];
    private float last;
    private float lastTwo;

    void clear() {
      Arrays.fill(triples, 0);
      last = 0;
      lastTwo = 0;
    }

    void add(int slot, float value) {
      triples[slot] = value + lastTwo;
      lastTwo = value + last;
      last = value;
    }

    float sum(int slot, int blocks) {
      float six = triples[slot & (RING - 1)] + triples[(slot - 3) & (RING - 1)];
      return blocks == 6 ? six : six + triples[(slot - 6) & (RING - 1)];
    }
  }

  /** The coherence at one lag. */
  private final class Lag extends Coherence {
    private final int lagBlocks;
    private final int windowBlocks;

    private final Window productI = new Window();
    private final Window productQ = new Window();

    Lag(int lagBlocks, int windowBlocks, double threshold) {
      super(threshold);
      this.lagBlocks = lagBlocks;
      this.windowBlocks = windowBlocks;
    }

    void restart() {
      productI.clear();
      productQ.clear();
      forgetPeak();
    }

    void add(float rawI, float rawQ) {
      int old = (slot - lagBlocks) & (RING - 1);
      productI.add(slot, rawI - BLOCK * (meanI[slot] * meanI[old] + meanQ[slot] * meanQ[old]));
      productQ.add(slot, rawQ - BLOCK * (meanQ[slot] * meanI[old] - meanI[slot] * meanQ[old]));
      double i = productI.sum(slot, windowBlocks);
      double q = productQ.sum(slot, windowBlocks);
      double energy =
          variance.sum(slot, windowBlocks) + variance.sum(slot - lagBlocks, windowBlocks);
      set(i, q, 0.5 * energy);
    }
  }
}
