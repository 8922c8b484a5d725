package io.coopsdr.phy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import java.util.List;

/**
 * A receiver that takes a stream in blocks and reports frames to a callback, on the caller's
 * thread. Samples are numbered from 0. The frames do not depend on how the stream is cut.
 */
public interface StreamReceiver {
  /** Takes the next {@code count} samples, which it does not change or keep a reference to. */
  void push(IqBuffer samples, int offset, int count);

  /** How many antennas' streams the receiver takes. */
  default int antennas() {
    return 1;
  }

  /** Takes the next {@code count} samples of each of the {@link #antennas} streams. */
  default void push(List<IqBuffer> streams, int offset, int count) {
    if (streams.size() != 1) {
      throw new IllegalArgumentException(streams.size() + " streams for one antenna");
    }
    push(streams.get(0), offset, count);
  }

  /** Advances the sample index over {@code count} samples that the radio lost. */
  void skip(long count);

  /**
   * Delivers whatever the samples so far hold, as if silence followed. Call it when the stream ends
   * or falls silent. The index does not advance, and the stream may go on afterwards.
   */
  void flush();

  /** Reports the frames that {@link Workers} still have. Unlike a flush, it cuts no frame short. */
  default void awaitWorkers() {}

  /** The interference that was taken out of the stream since the last call, strongest first. */
  default List<Interference> takeInterference() {
    return List.of();
  }
}
