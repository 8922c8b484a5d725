package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.SampleCounter.Progress;
import java.io.IOException;

/**
 * A radio that sends without a stop, zeros between its bursts, so that they are spaced to the
 * sample. What it "receives" is silence, whose index tells what is leaving the antenna.
 */
final class SendOnly implements Setup {
  private static final long IN_FLIGHT_SAMPLES =
      (long) LibHackRf.TRANSFERS * SendQueue.TRANSFER_SAMPLES;

  private final Transceiver radio;
  private final SignalPlan plan;
  private final Upconverter converter;
  private final SendQueue queue = new SendQueue();
  private volatile long underruns;
  private long earlierUnderruns;
  private long reported;

  SendOnly(Transceiver radio, SignalPlan plan) {
    this.radio = radio;
    this.plan = plan;
    converter = new Upconverter(plan);
  }

  /** A burst must be ready before the transfers in flight, and one more that may go at any time. */
  static double leadSeconds(SignalPlan plan) {
    return (LibHackRf.TRANSFERS + 1) * plan.transferSeconds() + WORK_SECONDS;
  }

  @Override
  public void start() throws IOException {
    radio.startSending(queue::renderNext, false);
    var unused = radio.awaitSamples();
  }

  @Override
  public void supervise() throws IOException, InterruptedException {
    Thread.sleep(POLL_MILLIS);
    radio.checkStream();
    Progress progress = radio.progress();
    underruns = earlierUnderruns + progress.shortfalls();
    if (progress.timedOut()) {
      // After a long pause of this process. The new start moves the stream once more.
      start();
      earlierUnderruns = underruns + 1;
    }
  }

  /** The index of what is leaving the antenna, to within a transfer. */
  long now() {
    return (queue.position() - IN_FLIGHT_SAMPLES) / plan.factor();
  }

  @Override
  public void receive(RxBlock block) throws InterruptedException {
    queue.await(() -> now() > reported, 100_000_000);
    // A caller that has fallen behind gets a gap, so that it aims its bursts from the present.
    long end = Math.max(now(), reported);
    int count = (int) Math.min(end - reported, block.samples().length());
    block.samples().clear(0, count);
    block.filled(end - count, count);
    reported = end;
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) {
    queue.add(converter.convert(burst, count), atSample * plan.factor());
  }

  /** The bursts that are waiting. */
  SendQueue queue() {
    return queue;
  }

  @Override
  public Radio.Timing timing() {
    return new Radio.Timing(plan.linkSamples(leadSeconds(plan)), 0);
  }

  @Override
  public Radio.Counters counters() {
    return new Radio.Counters(queue.bursts(), queue.lateBursts(), 0, 0, underruns);
  }
}
