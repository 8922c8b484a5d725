package io.coopsdr.phy.wifi;

import io.coopsdr.phy.wifi.HeaderReader.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The frames whose header was valid and whose fate is not yet reported. There can be several, since
 * a header may be false or its frame cut off. A good frame settles the matter: those that began
 * before it have failed, and those that seemed to begin inside it were never there.
 */
final class OpenFrames {
  private static final int MAX_FRAMES = 16;

  /** Two starts this close are one frame, found by both training fields. */
  private static final int SAME_FRAME_SAMPLES = 80;

  private final FrameDecoder decoder;
  private final Consumer<WifiFrame> listener;

  /** By rising start. */
  private final List<Frame> frames = new ArrayList<>();

  /** Any frame that starts before this index has been dealt with. */
  private long earliestStart = Long.MIN_VALUE;

  private long highThroughputFrames;

  private static final class Frame {
    final Training training;
    final SignalField signal;
    final boolean doubtful;

    /** The index after the last sample that the demodulator may read. */
    long due;

    /** Set once it has ended with a bad FCS, while it waits for the frames before it. */
    @Nullable WifiFrame failure;

    boolean reported;

    Frame(Header header) {
      training = header.training();
      signal = header.signal();
      doubtful = header.doubtful();
      int symbols = signal.symbolCount();
      due = training.window(symbols) + Carriers.SIZE + Demodulator.maxDriftSamples(symbols);
    }

    long start() {
      return training.startSample();
    }
  }

  OpenFrames(FrameDecoder decoder, Consumer<WifiFrame> listener) {
    this.decoder = decoder;
    this.listener = listener;
  }

  /** Where the oldest frame starts; {@code Long.MAX_VALUE} if there is none. */
  long firstStart() {
    return frames.isEmpty() ? Long.MAX_VALUE : frames.get(0).start();
  }

  /** When the next frame can be decoded; {@code Long.MAX_VALUE} if there is none. */
  long nextDue() {
    long due = Long.MAX_VALUE;
    for (int n = 0; n < frames.size(); n++) {
      due = Math.min(due, frames.get(n).due);
    }
    return due;
  }

  /** Whether a frame that starts here would be a new one. */
  boolean isNew(long start) {
    if (start < earliestStart || frames.isEmpty()) {
      return start >= earliestStart;
    }
    // A doubtful header may have been read one long symbol early, and must not hide the true one.
    Frame last = frames.get(frames.size() - 1);
    return start >= last.start() + (last.doubtful ? Carriers.SIZE / 2 : SAME_FRAME_SAMPLES);
  }

  void add(Header header) {
    Frame frame = new Frame(header);
    int last = frames.size() - 1;
    if (last >= 0 && frame.start() < frames.get(last).start() + SAME_FRAME_SAMPLES) {
      if (!frame.doubtful) {
        frames.set(last, frame);
      }
      return;
    }
    if (frames.size() == MAX_FRAMES) {
      abandonFirst(frames.get(1).start());
      reportWaitingFailures();
    }
    frames.add(frame);
  }

  /** Forgets the frames from about {@code index} on, since the search will find them again. */
  void forgetFrom(long index) {
    frames.removeIf(frame -> frame.start() >= index - SAME_FRAME_SAMPLES && !frame.reported);
  }

  /** Decodes the frame that {@link #nextDue} names. */
  void finishNext() {
    long due = nextDue();
    Frame frame = frames.stream().filter(open -> open.due == due).findFirst().orElseThrow();
    Optional<WifiFrame> result = decode(frame, due);
    if (result.isEmpty()) {
      highThroughputFrames += frame.reported ? 0 : 1;
      frames.remove(frame);
    } else if (result.get().fcsOk()) {
      accept(frame, result.get());
    } else {
      frame.failure = result.get();
      frame.due = Long.MAX_VALUE;
    }
    reportWaitingFailures();
  }

  /** Reports every frame as it stands at {@code end}. One that fails stays, in case more comes. */
  void flush(long end) {
    for (int n = 0; n < frames.size(); n++) {
      Frame frame = frames.get(n);
      if (!frame.reported) {
        Optional<WifiFrame> result = resultAt(frame, end);
        if (result.isPresent() && result.get().fcsOk()) {
          accept(frame, result.get());
          n = -1;
        } else {
          frame.reported = true;
          report(result);
        }
      }
    }
  }

  private void accept(Frame frame, WifiFrame good) {
    while (!frames.get(0).equals(frame)) {
      abandonFirst(frames.get(1).start());
    }
    // A frame whose short training was cut off seems to start before the last one has ended.
    earliestStart = good.endSample() - Carriers.PREAMBLE_SAMPLES;
    frames.removeIf(open -> open.start() < earliestStart);
    listener.accept(good);
  }

  private void reportWaitingFailures() {
    while (!frames.isEmpty() && frames.get(0).failure != null) {
      abandonFirst(Long.MAX_VALUE);
    }
  }

  private void abandonFirst(long cutAt) {
    Frame frame = frames.remove(0);
    earliestStart = Math.max(earliestStart, frame.start() + SAME_FRAME_SAMPLES);
    if (!frame.reported) {
      report(resultAt(frame, cutAt));
    }
  }

  private void report(Optional<WifiFrame> result) {
    result.ifPresentOrElse(listener, () -> highThroughputFrames++);
  }

  long highThroughputFrames() {
    return highThroughputFrames;
  }

  private Optional<WifiFrame> resultAt(Frame frame, long end) {
    return frame.failure != null ? Optional.of(frame.failure) : decode(frame, end);
  }

  private Optional<WifiFrame> decode(Frame frame, long end) {
    return decoder.decodeData(frame.training, frame.signal, end);
  }
}
