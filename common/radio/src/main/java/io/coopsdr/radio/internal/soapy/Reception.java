package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Reads a radio without a pause, gives each sample its index at the radio's rate, and queues them
 * in chunks. Losses are measured by timestamps, or without them on the host's clock.
 */
final class Reception extends Pump {
  private static final double CHUNK_SECONDS = 0.002;
  private static final int MIN_CHUNK_SAMPLES = 256;
  private static final double QUEUE_SECONDS = 1;
  private static final int MAX_QUEUED_SAMPLES = 8 << 20;

  /** How far ahead of the host's clock a timestamp may be, and still mean a loss. */
  private static final double CLOCK_SLACK_SECONDS = 0.02;

  /** A driver gives a stream error for a broken packet, and goes on. Many mean a lost radio. */
  private static final int MAX_ERRORS_IN_A_ROW = 20;

  private final double rateHz;
  private final HostClock clock;
  private final Timestamps stamps;
  private final int chunkSamples;
  private final float[] interleaved;
  private final BlockingQueue<RxBlock> empty;
  private final BlockingQueue<RxBlock> full;
  private final AtomicLong overruns = new AtomicLong();
  private final AtomicLong samplesLost = new AtomicLong();
  private volatile boolean timed;
  private volatile long end;
  private @Nullable RxBlock filling;
  private int errors;
  private boolean discarding;
  private long lag;

  Reception(SampleStream stream, double rateHz, int antennas, boolean timed) {
    super(stream, "soapy-receive", "has given no samples");
    this.rateHz = rateHz;
    this.timed = timed;
    clock = new HostClock(rateHz);
    stamps = new Timestamps(rateHz);
    chunkSamples = (int) Math.max(MIN_CHUNK_SAMPLES, CHUNK_SECONDS * rateHz);
    interleaved = new float[2 * chunkSamples];
    double room =
        Math.max(4.0 * stream.mtu(), Math.min(MAX_QUEUED_SAMPLES, QUEUE_SECONDS * rateHz));
    int chunks = 2 + (int) (room / chunkSamples);
    empty = new ArrayBlockingQueue<>(chunks);
    full = new ArrayBlockingQueue<>(chunks);
    for (int n = 0; n < chunks; n++) {
      empty.add(new RxBlock(chunkSamples, antennas));
    }
  }

  @Override
  void step() throws IOException, InterruptedException {
    int count = stream.read();
    if (count > 0) {
      accept(count);
    } else if (count == 0 || count == LibSoapy.TIMEOUT) {
      flush();
      Thread.sleep(1);
    } else if (++errors > MAX_ERRORS_IN_A_ROW && count != LibSoapy.OVERFLOW) {
      throw stream.failure("stopped receiving", count);
    }
  }

  private void accept(int count) {
    long jumps = stamps.jumps();
    long lost = lostBefore(count);
    boolean jumped = stamps.jumps() > jumps;
    if (jumped) {
      LoggerFactory.getLogger(Reception.class)
          .warn(
              stream.failure("has a clock that jumped; bursts on their way are lost").getMessage());
    }
    if (lost > 0 || errors > 0 || jumped) {
      overruns.incrementAndGet();
      samplesLost.addAndGet(lost);
      flush();
    }
    errors = 0;
    long first = end + lost;
    lag = clock.observe(first + count);
    if (timed) {
      clock.setBack(lag);
      lag = 0;
    }
    store(first, count);
    end = first + count;
    madeProgress();
  }

  private long lostBefore(int count) {
    double behind = clock.now() - (end + count);
    if (timed) {
      return stream.hasTime()
          ? stamps.lostBefore(stream.timeNanos(), end, behind + CLOCK_SLACK_SECONDS * rateHz)
          : 0;
    }
    return errors > 0 && end > 0 ? Math.max(1, (long) behind) : lag;
  }

  private void store(long first, int count) {
    for (int done = 0; done < count; ) {
      RxBlock chunk = filling == null ? begin(first + done) : filling;
      if (chunk == null) {
        overruns.addAndGet(discarding ? 0 : 1);
        samplesLost.addAndGet(count - done);
        discarding = true;
        return;
      }
      discarding = false;
      int part = Math.min(count - done, chunkSamples - chunk.count());
      for (int antenna = 0; antenna < chunk.antennas(); antenna++) {
        stream.copy(antenna, done, part, interleaved);
        split(part, chunk.samples(antenna), chunk.count());
      }
      chunk.filled(chunk.firstSample(), chunk.count() + part);
      done += part;
      if (chunk.count() == chunkSamples || (done == count && count >= chunkSamples)) {
        flush();
      }
    }
  }

  private @Nullable RxBlock begin(long index) {
    filling = empty.poll();
    if (filling != null) {
      filling.filled(index, 0);
    }
    return filling;
  }

  private void split(int count, IqBuffer out, int offset) {
    float[] i = out.i(), q = out.q();
    for (int n = 0; n < count; n++) {
      i[offset + n] = interleaved[2 * n];
      q[offset + n] = interleaved[2 * n + 1];
    }
  }

  private void flush() {
    if (filling != null) {
      full.add(filling);
      filling = null;
    }
  }

  /** The next chunk, which must be given back with {@link #recycle}; null if none comes in time. */
  @Nullable RxBlock take(long millis) throws InterruptedException {
    return full.poll(millis, TimeUnit.MILLISECONDS);
  }

  void recycle(RxBlock chunk) {
    empty.add(chunk);
  }

  int chunkSamples() {
    return chunkSamples;
  }

  /** How far the air may be ahead of the latest chunk, if the host keeps up. */
  double latencySeconds() {
    return (2.0 * stream.mtu() + chunkSamples) / rateHz;
  }

  double rateHz() {
    return rateHz;
  }

  /** The index after the latest read. */
  long end() {
    return end;
  }

  HostClock clock() {
    return clock;
  }

  Timestamps stamps() {
    return stamps;
  }

  void ignoreTimestamps() {
    timed = false;
  }

  long overruns() {
    return overruns.get();
  }

  long samplesLost() {
    return samplesLost.get();
  }
}
