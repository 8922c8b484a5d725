package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.IqBuffer;

/** Keeps a cleaner's output, with its corrections, until it is released. */
final class Store implements Cleaner.Sink {
  private IqBuffer samples = new IqBuffer(8192);
  private long first;
  private long released;
  private long end;

  void restart(long index) {
    first = index;
    released = index;
    end = index;
  }

  IqBuffer samples() {
    return samples;
  }

  /** Where a sample lies in {@link #samples}. */
  int offset(long index) {
    return (int) (index - first);
  }

  /** Drops the samples before {@code index}, and any correction to them. */
  void release(long index) {
    released = index;
  }

  @Override
  public void accept(long index, IqBuffer block, int offset, int count) {
    if (offset(index + count) > samples.length()) {
      samples.copyTo(offset(released), samples, 0, (int) (end - released));
      first = released;
      samples = samples.atLeast(2 * offset(index + count));
    }
    int late = (int) Math.max(0, released - index);
    if (late < count) {
      block.copyTo(offset + late, samples, offset(index + late), count - late);
      end = Math.max(end, index + count);
    }
  }

  /** The samples that come again simply replace the old. */
  @Override
  public void rewind(long index) {}
}
