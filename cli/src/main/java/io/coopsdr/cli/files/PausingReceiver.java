package io.coopsdr.cli.files;

import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A receiver for a pipe, which may pause anywhere and go on where it left off. Flushing at a pause
 * would cut the frame in hand. So the latest samples are kept, and a second receiver is flushed on
 * them in place of the first, which later passes over the frames that have been delivered.
 */
final class PausingReceiver implements StreamReceiver {
  /** More than the longest frame of any waveform. */
  private static final int FRAME_SAMPLES = 1 << 20;

  /** The second receiver settles on these before the first frame that matters. */
  private static final int RUN_IN_SAMPLES = 1 << 14;

  /** Two receivers place one frame within this. */
  private static final int SAME_START_SAMPLES = 64;

  private final Function<Consumer<DecodedFrame>, StreamReceiver> receivers;
  private final int maxSkewSamples;
  private final Consumer<DecodedFrame> listener;
  private final StreamReceiver receiver;
  private final IqBuffer ring;

  /** The frames delivered that may still be in the ring. */
  private final Deque<DecodedFrame> delivered = new ArrayDeque<>();

  /** Those of them that the first receiver has yet to reach. */
  private final List<DecodedFrame> early = new ArrayList<>();

  private long position;
  private long pausedAt;
  private boolean waiting;

  /** The first receiver has reported every frame that starts before this. */
  private long settled;

  PausingReceiver(
      Function<Consumer<DecodedFrame>, StreamReceiver> receivers,
      int maxSkewSamples,
      Consumer<DecodedFrame> listener) {
    this.receivers = receivers;
    this.maxSkewSamples = maxSkewSamples;
    this.listener = listener;
    ring = new IqBuffer(maxSkewSamples + FRAME_SAMPLES);
    receiver = receivers.apply(this::deliverInTurn);
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, ring.length() - slot(position));
      samples.copyTo(offset + done, ring, slot(position), part);
      position += part;
      done += part;
    }
    receiver.push(samples, offset, count);
  }

  @Override
  public void skip(long count) {
    int zeros = (int) Math.min(count, ring.length());
    int part = Math.min(zeros, ring.length() - slot(position));
    ring.clear(slot(position), part);
    ring.clear(0, zeros - part);
    position += count;
    receiver.skip(count);
  }

  @Override
  public void flush() {
    receiver.flush();
  }

  /** The receiver that has had the whole stream. */
  StreamReceiver inner() {
    return receiver;
  }

  /**
   * Delivers the good frames in hand, and the failed ones that no further sample can mend.
   *
   * @return whether this is a new pause, and no frame waits for it to end
   */
  boolean pause() {
    if (pausedAt == position) {
      return false;
    }
    receiver.awaitWorkers();
    waiting = false;
    pausedAt = position;
    long from = Math.max(0, Math.max(position - ring.length(), settled - RUN_IN_SAMPLES));
    StreamReceiver second = receivers.apply(this::deliverEarly);
    second.skip(from);
    while (from < position) {
      int part = (int) Math.min(position - from, ring.length() - slot(from));
      second.push(ring, slot(from), part);
      from += part;
    }
    second.flush();
    return !waiting;
  }

  private int slot(long sample) {
    return (int) (sample % ring.length());
  }

  private void deliverEarly(DecodedFrame frame) {
    boolean isFinal = frame.crcOk() || frame.endSample() + maxSkewSamples <= position;
    waiting |= !isFinal;
    if (isFinal
        && frame.startSample() >= settled - SAME_START_SAMPLES
        && delivered.stream().noneMatch(known -> repeats(frame, known))) {
      early.add(frame);
      deliver(frame);
    }
  }

  private void deliverInTurn(DecodedFrame frame) {
    settled = Math.max(settled, frame.startSample());
    for (int n = 0; n < early.size(); n++) {
      if (repeats(frame, early.get(n))) {
        early.remove(n);
        return;
      }
    }
    deliver(frame);
  }

  private void deliver(DecodedFrame frame) {
    long oldest = position - ring.length();
    early.removeIf(known -> known.endSample() < oldest - ring.length());
    while (!delivered.isEmpty() && delivered.element().endSample() < oldest) {
      delivered.remove();
    }
    delivered.add(frame);
    listener.accept(frame);
  }

  /** Whether a frame adds nothing to one that is known, of which it may be a late relay's copy. */
  private boolean repeats(DecodedFrame frame, DecodedFrame known) {
    long apart = Math.abs(frame.startSample() - known.startSample());
    if (frame.crcOk()) {
      return known.crcOk()
          && apart <= maxSkewSamples + SAME_START_SAMPLES
          && frame.sequence() == known.sequence()
          && Arrays.equals(frame.content(), known.content());
    }
    return apart <= SAME_START_SAMPLES
        || (apart <= maxSkewSamples && frame.sequence() == known.sequence());
  }
}
