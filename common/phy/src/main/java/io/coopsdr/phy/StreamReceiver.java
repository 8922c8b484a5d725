package io.coopsdr.phy;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * A receiver that takes a stream in blocks and reports frames to a callback, on the caller's
 * thread. Samples are numbered from 0. The frames do not depend on how the stream is cut.
 */
public interface StreamReceiver {
  /** Takes the next {@code count} samples, which it does not change or keep a reference to. */
  void push(IqBuffer samples, int offset, int count);

  /** Advances the sample index over {@code count} samples that the radio lost. */
  void skip(long count);

  /**
   * Delivers whatever the samples so far hold, as if silence followed. Call it when the stream ends
   * or falls silent. The index does not advance, and the stream may go on afterwards.
   */
  void flush();
}
