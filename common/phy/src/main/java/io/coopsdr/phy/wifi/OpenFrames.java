package io.coopsdr.phy.wifi;

import io.coopsdr.phy.internal.InOrder;
import io.coopsdr.phy.wifi.HeaderReader.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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
  private final @Nullable Delegate delegate;

  /** An empty result is a high-throughput frame. */
  private final InOrder<Optional<WifiFrame>> results;

  /** What {@link #earliestStart} must rise to, once the workers have decoded their frames. */
  private CompletableFuture<Long> laterEarliestStart =
      CompletableFuture.completedFuture(Long.MIN_VALUE);

  /** It will not rise beyond this. */
  private long delegatedUntil = Long.MIN_VALUE;

  /** By rising start. */
  private final List<Frame> frames = new ArrayList<>();

  /** Any frame that starts before this index has been dealt with. */
  private long earliestStart = Long.MIN_VALUE;

  private long highThroughputFrames;

  /** Has a worker decode a frame whose samples end at {@code end}. */
  interface Delegate {
    CompletableFuture<Optional<WifiFrame>> decode(Training training, SignalField signal, long end);
  }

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

  OpenFrames(FrameDecoder decoder, @Nullable Delegate delegate, Consumer<WifiFrame> listener) {
    this.decoder = decoder;
    this.delegate = delegate;
    results =
        new InOrder<>(result -> result.ifPresentOrElse(listener, () -> highThroughputFrames++));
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
    // Only a start well inside a frame depends on that frame's fate, and has to wait for it.
    if (start < delegatedUntil) {
      earliestStart = Math.max(earliestStart, InOrder.await(laterEarliestStart));
    }
    if (start < earliestStart || frames.isEmpty()) {
      return start >= earliestStart;
    }
    // A doubtful header may have been read one long symbol early, and must not hide the true one.
    Frame last = frames.get(frames.size() - 1);
    return start >= last.start() + (last.doubtful ? Carriers.SIZE / 2 : SAME_FRAME_SAMPLES);
  }

  private void handOver(Frame frame, Delegate to) {
    frames.remove(frame);
    CompletableFuture<Optional<WifiFrame>> result =
        to.decode(frame.training, frame.signal, frame.due);
    delegatedUntil = frame.due - Carriers.TRAINING_SAMPLES;
    laterEarliestStart =
        laterEarliestStart.thenCombine(
            result,
            (before, fate) -> Math.max(before, fate.map(OpenFrames::earliestAfter).orElse(before)));
    results.addPending(result);
  }

  /** A frame whose short training was cut off seems to start before a good one has ended. */
  private static long earliestAfter(WifiFrame frame) {
    return frame.fcsOk()
        ? frame.endSample() - Carriers.PREAMBLE_SAMPLES
        : frame.startSample() + SAME_FRAME_SAMPLES;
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
    if (delegate != null && frames.size() == 1 && !frame.reported) {
      handOver(frame, delegate);
      return;
    }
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
          results.add(result);
        }
      }
    }
  }

  private void accept(Frame frame, WifiFrame good) {
    while (!frames.get(0).equals(frame)) {
      abandonFirst(frames.get(1).start());
    }
    earliestStart = earliestAfter(good);
    frames.removeIf(open -> open.start() < earliestStart);
    results.add(Optional.of(good));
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
      results.add(resultAt(frame, cutAt));
    }
  }

  /** Reports what workers have finished, or with {@code all}, waits for the rest too. */
  void collect(boolean all) {
    if (all) {
      results.deliverAll();
    } else {
      results.deliverReady();
    }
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
