package io.coopsdr.radio;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * Consecutive received samples. The caller makes one and a {@link Radio} fills it over and over.
 */
public final class RxBlock {
  private final IqBuffer samples;
  private long firstSample;
  private int count;

  public RxBlock(int capacity) {
    samples = new IqBuffer(capacity);
  }

  /** The storage, of which the first {@link #count} samples are valid. */
  public IqBuffer samples() {
    return samples;
  }

  /** The stream index of the first sample. */
  public long firstSample() {
    return firstSample;
  }

  public int count() {
    return count;
  }

  /** The stream index after the last sample. */
  public long endSample() {
    return firstSample + count;
  }

  /** Says what the storage now holds; for radios to call. */
  public void filled(long firstSample, int count) {
    this.firstSample = firstSample;
    this.count = count;
  }
}
