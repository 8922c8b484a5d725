package io.coopsdr.radio;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * Consecutive received samples, of one antenna or of several that share their indices. The caller
 * makes one and a {@link Radio} fills it over and over.
 */
public final class RxBlock {
  /** The most antennas that a node or a recording may have. */
  public static final int MAX_ANTENNAS = 4;

  private final List<IqBuffer> streams;
  private long firstSample;
  private int count;

  public RxBlock(int capacity) {
    this(capacity, 1);
  }

  /** A block for up to as many antennas as {@link Radio#antennas} gives. */
  public RxBlock(int capacity, int antennas) {
    if (antennas < 1) {
      throw new IllegalArgumentException("a block has at least one antenna, not " + antennas);
    }
    streams = Stream.generate(() -> new IqBuffer(capacity)).limit(antennas).toList();
  }

  public int antennas() {
    return streams.size();
  }

  /** The first antenna's storage, of which the first {@link #count} samples are valid. */
  public IqBuffer samples() {
    return streams.get(0);
  }

  /** The storage of an antenna, counted from 0. */
  public IqBuffer samples(int antenna) {
    return streams.get(antenna);
  }

  /** The storage of every antenna. */
  public List<IqBuffer> streams() {
    return streams;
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
