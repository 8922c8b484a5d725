package io.coopsdr.radio.hackrf;

import com.sun.jna.Pointer;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.SampleCounter.Progress;
import io.coopsdr.radio.hackrf.Turnaround.Start;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;

/**
 * A relay with one radio, which stops receiving for each burst; that time is a gap in the stream.
 */
final class HalfDuplex implements Setup {
  /** With the shortest flush, more than fills the longest buffer, and so is sure to start. */
  private static final int FEWEST_SAMPLES = 16_384 + 256;

  /** The last poll of a stream comes this long before its stop, so as not to delay it. */
  private static final double LAST_POLL_SECONDS = 0.003;

  private final Transceiver radio;
  private final SignalPlan plan;
  private final Turnaround turnaround;
  private final ReceiveStream stream;
  private final DeviceClock clock;
  private final Upconverter converter;
  private final SendQueue queue = new SendQueue();
  private final StartDelay startDelay = new StartDelay();
  private final long switchSamples;
  private final long jitterSamples;
  private final AtomicLong underruns = new AtomicLong();

  HalfDuplex(Transceiver radio, SignalPlan plan, Turnaround turnaround) {
    this.radio = radio;
    this.plan = plan;
    this.turnaround = turnaround;
    stream = new ReceiveStream(radio, plan);
    clock = stream.clock();
    converter = new Upconverter(plan);
    switchSamples = plan.deviceSamples(turnaround.switchSeconds());
    jitterSamples = plan.deviceSamples(turnaround.jitterSeconds());
  }

  @Override
  public void start() throws IOException {
    stream.start();
  }

  @Override
  public void supervise() throws IOException, InterruptedException {
    long pollNanos = POLL_MILLIS * 1_000_000;
    queue.await(() -> queue.firstStart() != SendQueue.NONE, pollNanos);
    queue.dropBefore(clock.now() - jitterSamples);
    long start = queue.firstStart();
    if (start != SendQueue.NONE) {
      if (clock.nanos(start - switchSamples - clock.now()) < 2 * pollNanos) {
        sleepUntil(start - switchSamples - plan.deviceSamples(LAST_POLL_SECONDS));
        poll();
        sleepUntil(start - switchSamples);
        turnAround(start);
        return;
      }
      Thread.sleep(POLL_MILLIS);
    }
    poll();
  }

  private void poll() throws IOException {
    stream.poll();
    radio.requireHostsTime();
  }

  /** Sends the first burst, and any that follow too closely for the receiver to run between. */
  private void turnAround(long start) throws IOException, InterruptedException {
    radio.stop();
    long end = queue.endOfGroup(2 * switchSamples);
    if (turnaround.start() == Start.LEADER) {
      radio.readyToSend(false);
      sleepUntil(start - startDelay.samples());
    }
    if (clock.now() > start + jitterSamples) {
      queue.dropBefore(end);
    } else {
      transmit(start, end);
      queue.release(end);
    }
    stream.start();
  }

  private void transmit(long start, long end) throws IOException, InterruptedException {
    if (turnaround.start() != Start.FOLLOWER) {
      Playout playout = new Playout(start, end, turnaround.start() == Start.UNWIRED);
      radio.startSending(playout, false);
      Progress begun = radio.awaitSamples();
      if (begun.prompt() && begun.shortfalls() == 0) {
        startDelay.add(clock.indexAt(begun.nanos()) - begun.samples() - playout.asked);
      }
    } else if (!startOnTrigger(start, end)) {
      radio.startSending(new Playout(start, end, false), false);
    }
    Progress ended = radio.awaitFlush(clock.nanos(end - start + switchSamples));
    // Running dry once the zeros of the flush have gone too is no fault.
    underruns.addAndGet(Math.max(ended.shortfalls() - (ended.dry() ? 1 : 0), 0));
  }

  /** An armed radio would wait for ever, and the leader is silent when it missed the frame. */
  private boolean startOnTrigger(long start, long end) throws IOException, InterruptedException {
    radio.startSending(new Playout(start, end, false), true);
    sleepUntil(start + 2 * jitterSamples);
    return radio.progress().samples() > 0;
  }

  private void sleepUntil(long index) throws InterruptedException {
    for (long left = index - clock.now(); left > 0; left = index - clock.now()) {
      LockSupport.parkNanos(clock.nanos(left));
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
  }

  /** Feeds one transmission to the library. */
  private final class Playout implements ToIntFunction<Pointer> {
    private final long end;
    private boolean pad;
    private long position;
    private long sent;

    /** The moment from which {@link StartDelay} counts. */
    private volatile long asked = clock.now();

    Playout(long start, long end, boolean pad) {
      this.end = end;
      this.pad = pad;
      position = start;
    }

    @Override
    public int applyAsInt(Pointer buffer) {
      if (pad) {
        // The first call comes once the start is acknowledged: the latest time to look.
        asked = clock.now();
        position = Math.min(position, asked + startDelay.samples());
        pad = false;
      }
      int count = (int) Math.min(end - position, SendQueue.TRANSFER_SAMPLES);
      int zeros = (int) Math.max(0, FEWEST_SAMPLES - sent - count);
      queue.render(position, position + count, buffer);
      buffer.setMemory(2L * count, 2L * zeros, (byte) 0);
      position += count;
      sent += count + zeros;
      return 2 * (count + zeros);
    }
  }

  @Override
  public void receive(RxBlock block) throws InterruptedException {
    stream.read(block);
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) {
    queue.add(converter.convert(burst, count), atSample * plan.factor());
  }

  @Override
  public Radio.Timing timing() {
    double lead = plan.transferSeconds() + turnaround.switchSeconds() + WORK_SECONDS;
    return new Radio.Timing(
        plan.linkSamples(lead), plan.linkSamples(2 * turnaround.jitterSeconds()));
  }

  @Override
  public Radio.Counters counters() {
    return new Radio.Counters(
        queue.bursts(),
        queue.lateBursts(),
        stream.overruns(),
        stream.samplesLost(),
        underruns.get());
  }
}
