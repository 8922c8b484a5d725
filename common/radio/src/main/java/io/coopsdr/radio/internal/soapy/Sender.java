package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the ways of sending share: the bursts that wait, and the counts. Indices are the radio's.
 */
abstract class Sender extends Pump {
  private static final int MAX_QUEUED_SAMPLES = 16 << 20;

  /** Samples, I and Q in turn, and the index of the first. */
  static final class Burst {
    final long start;
    private final float[] samples;

    Burst(float[] samples, long start) {
      this.samples = samples;
      this.start = start;
    }

    int length() {
      return samples.length / 2;
    }

    long end() {
      return start + length();
    }
  }

  final BlockingDeque<Burst> queue = new LinkedBlockingDeque<>();
  final AtomicLong late = new AtomicLong();
  final AtomicLong underruns = new AtomicLong();
  private final AtomicLong bursts = new AtomicLong();
  private final float[] piece;
  private boolean hasStatus = true;

  Sender(SampleStream stream) {
    super(stream, "soapy-send", "has taken no samples");
    piece = new float[2 * stream.mtu()];
  }

  /** Queues a burst, unless it would overlap the one before or there is no room. */
  final void add(float[] samples, long start) {
    bursts.incrementAndGet();
    Burst last = queue.peekLast();
    // Resampled bursts that touch may overlap by their rounding.
    long first = last != null && start == last.end() - 1 ? last.end() : start;
    if (isTooLate(first)
        || (last != null && first < last.end())
        || queue.stream().mapToLong(Burst::length).sum() > MAX_QUEUED_SAMPLES) {
      late.incrementAndGet();
    } else {
      queue.add(new Burst(samples, first));
    }
  }

  /** Whether a burst is known to be late as soon as it is given. */
  boolean isTooLate(long start) {
    return false;
  }

  /** Forgets the probes, which are not the node's bursts. */
  final void restartCounts() {
    bursts.set(0);
    late.set(0);
    underruns.set(0);
  }

  final long bursts() {
    return bursts.get();
  }

  /** Starts the next transfer as silence. */
  final void clearPiece(int count) {
    Arrays.fill(piece, 0, 2 * count, 0);
  }

  /** Puts into the next transfer, which begins at the index {@code from}, its part of a burst. */
  final void addToPiece(Burst burst, long from, int count) {
    long first = Math.max(from, burst.start);
    long overlap = Math.min(from + count, burst.end()) - first;
    if (overlap > 0) {
      System.arraycopy(
          burst.samples,
          2 * (int) (first - burst.start),
          piece,
          2 * (int) (first - from),
          2 * (int) overlap);
    }
  }

  /** As {@link SampleStream#write}. */
  final int writePiece(int count, int flags, long atNanos)
      throws IOException, InterruptedException {
    int taken = stream.write(piece, count, flags, atNanos);
    if (taken == 0) {
      Thread.sleep(1);
    } else {
      madeProgress();
    }
    return taken;
  }

  /** Passes on the faults that the driver has to report. */
  final void readStatus() throws IOException {
    for (int reports = 0; hasStatus && reports < 1000; reports++) {
      int code = stream.status();
      hasStatus = code != LibSoapy.NOT_SUPPORTED;
      if (code == LibSoapy.TIME_ERROR || code == LibSoapy.UNDERFLOW) {
        reported(code);
      } else if (code != 0) {
        return;
      }
    }
  }

  /** The driver has reported lateness or an underflow; the stream has the time, if there is one. */
  abstract void reported(int code);
}
