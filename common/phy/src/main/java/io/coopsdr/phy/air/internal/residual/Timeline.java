package io.coopsdr.phy.air.internal.residual;

import io.coopsdr.phy.dsp.IqBuffer;

/** A sliding stretch of a stream, addressed by sample index. */
final class Timeline {
  private IqBuffer samples = new IqBuffer(0);
  private long first;
  private long end;

  /** The storage, which {@link #extend} may replace. */
  IqBuffer samples() {
    return samples;
  }

  /** Where a sample lies in the storage. */
  int at(long sample) {
    return (int) (sample - first);
  }

  long end() {
    return end;
  }

  /** Forgets everything; the next sample appended has this index. */
  void restart(long firstSample) {
    first = firstSample;
    end = firstSample;
  }

  /** Becomes a copy of what another has from a sample on. */
  void load(Timeline other, long from) {
    restart(Math.max(from, other.first));
    int count = (int) (other.end - first), at = extend(count, first);
    other.samples.copyTo(other.at(first), samples, at, count);
  }

  /**
   * Appends room for {@code count} samples and returns where it starts in the storage. Samples
   * before {@code keepFrom} may be dropped.
   */
  int extend(int count, long keepFrom) {
    long from = Math.max(first, Math.min(keepFrom, end));
    int kept = (int) (end - from), needed = kept + count;
    // Moving back early, while that is cheap, keeps the stretch in the processor's cache.
    if (at(end) + count > samples.length() || at(from) > 3L * needed) {
      // The slack bounds how often a sample is moved.
      IqBuffer target =
          needed + needed / 8 <= samples.length()
              ? samples
              : new IqBuffer(needed + Math.max(needed / 4, Math.min(2 * needed, 1 << 18)));
      samples.copyTo(at(from), target, 0, kept);
      samples = target;
      first = from;
    }
    end += count;
    return at(end) - count;
  }
}
