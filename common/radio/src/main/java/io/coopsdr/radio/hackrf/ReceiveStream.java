package io.coopsdr.radio.hackrf;

import com.sun.jna.Pointer;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.SampleCounter.Progress;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What a radio receives, with one index across all its starts and overruns. The library's thread
 * copies transfers in, a supervising thread starts and polls, and the node's thread reads.
 */
final class ReceiveStream {
  /** Half a second at 8 MS/s. A reader that falls further behind loses transfers. */
  private static final int TRANSFERS = 32;

  /** A stream is placed by the best of so many readings, or of more until one is prompt. */
  private static final int FEWEST_READINGS = 2;

  private static final int MOST_READINGS = 20;

  /** One stream of the radio's, from a start to a stop. */
  private static final class Run {
    /** The index of its first sample, which is known only just after it has begun. */
    final CompletableFuture<Long> firstIndex = new CompletableFuture<>();

    final AtomicLong lostSamples = new AtomicLong();
    long receivedSamples;
    int shortfalls;
  }

  private static final class Transfer {
    final byte[] bytes = new byte[LibHackRf.TRANSFER_BYTES];
    Run run = new Run();
    long offset;
    int count;
  }

  private final Transceiver radio;
  private final SignalPlan plan;
  private final DeviceClock clock;
  private final Downconverter converter;
  private final BlockingQueue<Transfer> free = new ArrayBlockingQueue<>(TRANSFERS);
  private final BlockingQueue<Transfer> full = new ArrayBlockingQueue<>(TRANSFERS);
  private final AtomicLong overruns = new AtomicLong();
  private final AtomicLong lostDeviceSamples = new AtomicLong();
  private @Nullable Run run;
  private @Nullable InputLevel level;
  private boolean dropping;

  ReceiveStream(Transceiver radio, SignalPlan plan) {
    this.radio = radio;
    this.plan = plan;
    clock = new DeviceClock(plan);
    converter = new Downconverter(plan);
    for (int n = 0; n < TRANSFERS; n++) {
      free.add(new Transfer());
    }
  }

  /** Counts device samples on the stream's index, also while the receiver is off. */
  DeviceClock clock() {
    return clock;
  }

  /** Starts the receiver. The time since it last ran becomes a gap. */
  void start() throws IOException {
    Run next = new Run();
    try {
      radio.startReceiving((buffer, bytes) -> copy(next, buffer, bytes));
      Progress best = radio.awaitSamples();
      for (int n = 1; n < (best.prompt() ? FEWEST_READINGS : MOST_READINGS); n++) {
        Progress again = radio.progress();
        boolean better = again.shortfalls() == 0 && again.roundTripNanos() < best.roundTripNanos();
        best = better ? again : best;
      }
      if (run == null) {
        clock.set(best.nanos(), best.samples());
      }
      next.firstIndex.complete(clock.indexAt(best.nanos()) - best.samples());
    } finally {
      next.firstIndex.complete(clock.now());
      run = next;
    }
  }

  private void copy(Run from, Pointer buffer, int bytes) {
    Transfer transfer = free.poll();
    if (transfer == null) {
      overruns.addAndGet(dropping ? 0 : 1);
      lostDeviceSamples.addAndGet(bytes / 2);
    } else {
      buffer.read(0, transfer.bytes, 0, bytes);
      transfer.run = from;
      transfer.offset = from.receivedSamples + from.lostSamples.get();
      transfer.count = bytes / 2;
      full.add(transfer);
    }
    dropping = transfer == null;
    from.receivedSamples += bytes / 2;
  }

  /**
   * Checks the running stream and keeps the clock true. An overrun leaves no mark in the samples,
   * and the firmware does not total its losses, so the host's clock measures them.
   */
  void poll() throws IOException {
    Run current = Objects.requireNonNull(run);
    radio.checkStream();
    Progress progress = radio.progress();
    long index = current.firstIndex.join() + current.lostSamples.get() + progress.samples();
    long behind = clock.indexAt(progress.nanos()) - index;
    int fresh = progress.shortfalls() - current.shortfalls;
    current.shortfalls = progress.shortfalls();
    if (fresh > 0 || (progress.interrupted() && clock.nanos(behind) > progress.roundTripNanos())) {
      long lost = Math.max(behind, plan.factor());
      current.lostSamples.addAndGet(lost);
      lostDeviceSamples.addAndGet(lost);
      overruns.addAndGet(fresh);
    } else if (progress.prompt() && !progress.interrupted()) {
      clock.set(progress.nanos(), index);
    }
  }

  /** Waits up to 100 ms for samples, and leaves the block empty if none came. */
  void read(RxBlock block) throws InterruptedException {
    while (!converter.drain(block)) {
      Transfer transfer = full.poll(clock.nanos(plan.deviceSamples(0.1)), TimeUnit.NANOSECONDS);
      if (transfer == null) {
        return;
      }
      if (level != null) {
        level.measure(transfer.bytes, transfer.count);
      }
      converter.load(
          transfer.bytes, transfer.count, transfer.run.firstIndex.join() + transfer.offset);
      free.add(transfer);
    }
  }

  /** Measures the level of all that is read from now on. */
  InputLevel measureLevel() {
    level = new InputLevel();
    return level;
  }

  long overruns() {
    return overruns.get();
  }

  long samplesLost() {
    return lostDeviceSamples.get() / plan.factor();
  }
}
