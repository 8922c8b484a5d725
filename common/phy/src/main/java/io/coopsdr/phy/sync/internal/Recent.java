package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.IqBuffer;

/** The latest samples of a stream, in one piece and addressed by stream index. */
final class Recent {
  /** At least this many are kept; a stream starts with as many zeros. */
  static final int KEPT = 9 * Cleaner.EPOCH;

  private final IqBuffer samples = new IqBuffer(5 * KEPT);
  private long first;

  /** Forgets everything; silence precedes {@code index}. */
  void restart(long index) {
    first = index - KEPT;
    samples.clear(0, KEPT);
  }

  IqBuffer samples() {
    return samples;
  }

  /** Where a sample lies in {@link #samples}. */
  int offset(long index) {
    return (int) (index - first);
  }

  /** Makes room for the epoch that starts at {@code index}. */
  void reserveEpoch(long index) {
    if (offset(index) + Cleaner.EPOCH > samples.length()) {
      samples.copyTo(offset(index - KEPT), samples, 0, KEPT);
      first = index - KEPT;
    }
  }
}
