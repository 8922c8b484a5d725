package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.BlockSums.BLOCK;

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

  /** Noise passes this about once in 100,000 windows; an SNR of 0 dB gives 0.5. */
  static final double SHORT_THRESHOLD = 0.3;

  /**
   * The short training repeats after 64 samples too; above this at lag 16, that is what lag 64
   * sees. An echo 16 samples late gives up to 0.5, and may have cancelled the short training.
   */
  private static final double SHORT_TRAINING_VETO = 0.62;

  private final SampleHistory history;
  private final BlockSums sums = new BlockSums();
  private final BlockWindows windows = new BlockWindows();
  private final Coherence shortLag = new Coherence(SHORT_THRESHOLD);

  // The guard intervals of data symbols reach 0.33 at lag 64.
  private final Coherence longLag = new Coherence(0.65);
  private long position;

  /**
   * The batch's block that starts at {@link #position}, and how many of its blocks are measured.
   */
  private int next;

  private int measured;

  PreambleDetector(SampleHistory history) {
    this.history = history;
  }

  /** Goes on from {@code index} as if silence preceded it. */
  void restart(long index) {
    position = index;
    windows.clear();
    next = 0;
    measured = 0;
    shortLag.forgetPeak();
    longLag.forgetPeak();
  }

  /** The index up to which the stream has been searched. */
  long position() {
    return position;
  }

  /**
   * Searches the whole blocks before {@code limit}, and stops at the first find.
   *
   * @param available how far it may measure ahead, for searches up to the next {@link #lookAgain}
   * @return the likely index of the long training's first sample, or {@link #NONE}
   */
  long search(long limit, long available) {
    while (position + BLOCK <= limit) {
      addBlock(available);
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

  /** Forgets what was measured ahead, since the samples may have been corrected. */
  void lookAgain() {
    measured = next;
  }

  private void addBlock(long available) {
    if (next == measured) {
      measured = (int) Math.min(BlockSums.BATCH, (available - position) / BLOCK);
      sums.compute(history.samples(), history.offset(position), measured);
      windows.advance(next, sums.sums);
      next = 0;
    }
    windows.shortLag.show(next, shortLag);
    windows.longLag.show(next, longLag);
    next++;
    position += BLOCK;
  }
}
