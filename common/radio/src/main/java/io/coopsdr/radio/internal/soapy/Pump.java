package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A thread that serves one stream until that is closed, and that others can check on. */
abstract class Pump {
  private static final double STALL_SECONDS = 2;

  /** Time in which nobody looks counts for no more than this: the whole process may have paused. */
  private static final long MAX_STEP_NANOS = 200_000_000;

  final SampleStream stream;
  private final String name;
  private final String stall;
  private final double stallNanos = STALL_SECONDS * 1e9 * HostClock.slowdown();
  private final AtomicLong progress = new AtomicLong();
  private long progressSeen = -1;
  private long checkedNanos;
  private long stillNanos;

  /** The {@code stall} completes "the radio". */
  Pump(SampleStream stream, String name, String stall) {
    this.stream = stream;
    this.name = name;
    this.stall = stall;
  }

  /** Does a little, and waits a little if there is nothing to do. */
  abstract void step() throws IOException, InterruptedException;

  final void start(Consumer<IOException> onFailure) {
    Control.daemon(() -> run(onFailure), name).start();
  }

  private void run(Consumer<IOException> onFailure) {
    try {
      while (true) {
        stream.requireOpen();
        step();
      }
    } catch (ClosedChannelException e) {
      // The normal end.
    } catch (IOException e) {
      onFailure.accept(e);
    } catch (InterruptedException | RuntimeException | Error e) {
      onFailure.accept(new IOException(stream.failure("failed: " + e).getMessage(), e));
    }
  }

  final void madeProgress() {
    progress.incrementAndGet();
  }

  /** Fails if the stream has stood still for long. One thread calls this, often. */
  final void check() throws IOException {
    long now = System.nanoTime();
    long made = progress.get();
    stillNanos =
        made == progressSeen ? stillNanos + Math.min(now - checkedNanos, MAX_STEP_NANOS) : 0;
    progressSeen = made;
    checkedNanos = now;
    if (stillNanos > stallNanos) {
      throw stream.failure(stall + " for 2 s; check its cable and its power");
    }
  }
}
