package io.coopsdr.radio.internal.soapy;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/**
 * Sends one unbroken stream, with zeros between the bursts, for a node that only sends on a radio
 * without timestamps. The bursts then keep their distances exactly, and the stream is the clock.
 */
final class StreamSender extends Sender {
  /** Long enough to fill any driver's buffers, after which it takes samples at its own pace. */
  private static final double FILLING_SECONDS = 0.3;

  private static final long WAIT_MILLIS = 100;

  private final double rateHz;
  private final double ratio;
  private final HostClock clock;
  private final Object advanced = new Object();
  private volatile long written;
  private volatile long bufferedSamples = -1;
  private long given;

  /** The ratio is the radio's rate over the link's. */
  StreamSender(SampleStream stream, double rateHz, double ratio) {
    super(stream);
    this.rateHz = rateHz;
    this.ratio = ratio;
    clock = new HostClock(rateHz);
  }

  @Override
  void step() throws IOException, InterruptedException {
    readStatus();
    long from = written;
    int count = stream.mtu();
    clearPiece(count);
    for (Burst burst : queue) {
      addToPiece(burst, from, count);
    }
    long end = from + Math.max(0, writePiece(count, 0, 0));
    while (!queue.isEmpty() && queue.getFirst().end() <= end) {
      queue.removeFirst();
    }
    if (bufferedSamples < 0 && clock.elapsed() > FILLING_SECONDS * rateHz) {
      bufferedSamples = Math.max(0, end - (long) clock.elapsed());
    }
    synchronized (advanced) {
      written = end;
      advanced.notifyAll();
    }
  }

  /** The transfer after the samples that are written may have been made already. */
  @Override
  boolean isTooLate(long start) {
    return start < written + stream.mtu();
  }

  @Override
  void reported(int code) {
    if (isReady()) {
      underruns.incrementAndGet();
    }
  }

  boolean isReady() {
    return bufferedSamples >= 0;
  }

  /** How far the stream may be written beyond the latest block. */
  double latencySeconds() {
    return (bufferedSamples + 3.0 * stream.mtu()) / rateHz;
  }

  /** Waits a while, and gives silence up to the sample that is about to leave the radio. */
  void read(RxBlock block) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(WAIT_MILLIS);
    synchronized (advanced) {
      while (onAir() <= given && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(advanced, deadline - System.nanoTime());
      }
    }
    // The first block is the latest, so that nothing is planned for the time of the filling.
    long end = Math.max(given, onAir());
    int count = (int) Math.min(block.samples().length(), end - given);
    block.samples().clear(0, count);
    block.filled(given == 0 ? end - count : given, count);
    given = block.endSample();
  }

  private long onAir() {
    return (long) ((written - bufferedSamples) / ratio);
  }
}
