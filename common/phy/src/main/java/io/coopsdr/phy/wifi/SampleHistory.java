package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.internal.Cleaner;

/** The recent part of a stream, in one piece and addressed by stream index. */
final class SampleHistory {
  /** How far back from the point of search anything looks; a stream starts with as many zeros. */
  static final int LOOKBACK = Cleaner.MAX_REWIND + 512;

  private IqBuffer samples = new IqBuffer(16384);
  private long first;
  private long end;

  SampleHistory() {
    restart(0);
  }

  /** Forgets everything; the next sample has this index, and silence precedes it. */
  void restart(long index) {
    first = index - LOOKBACK;
    end = index;
    samples.clear(0, LOOKBACK);
  }

  /** Becomes a copy of a stretch of another history. */
  void load(SampleHistory other, long from, long to) {
    first = Math.max(from, other.first);
    end = to;
    samples = samples.atLeast(offset(end));
    other.samples.copyTo(other.offset(first), samples, 0, offset(end));
  }

  /** The storage, which {@link #reserve} may replace. */
  IqBuffer samples() {
    return samples;
  }

  /** Where a sample lies in {@link #samples}. */
  int offset(long index) {
    return (int) (index - first);
  }

  /** The index after the latest sample. */
  long end() {
    return end;
  }

  /** Makes room for {@code count} more samples, dropping none from {@code keepFrom} on. */
  void reserve(int count, long keepFrom) {
    if (offset(end) + count > samples.length()) {
      long from = Math.max(first, keepFrom);
      int kept = (int) (end - from);
      samples.copyTo(offset(from), samples, 0, kept);
      first = from;
      if (2 * (kept + count) > samples.length()) {
        samples = samples.atLeast(3 * (kept + count));
      }
    }
  }

  /** Writes samples from an index that is not past the end, into reserved room. */
  void write(long index, IqBuffer block, int offset, int count) {
    block.copyTo(offset, samples, offset(index), count);
    end = Math.max(end, index + count);
  }

  /** Forgets the samples from {@code index} on. */
  void truncate(long index) {
    end = index;
  }

  /** Writes zeros to reserved room after the end, which does not move. */
  void padWithSilence(int count) {
    samples.clear(offset(end), count);
  }
}
