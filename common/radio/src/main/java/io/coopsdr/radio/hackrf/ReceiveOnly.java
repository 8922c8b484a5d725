package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;

/** A radio that receives without a stop, as a destination's does. */
final class ReceiveOnly implements Setup {
  private final ReceiveStream stream;
  private final SignalPlan plan;

  ReceiveOnly(Transceiver radio, SignalPlan plan) {
    this.plan = plan;
    stream = new ReceiveStream(radio, plan);
  }

  InputLevel measureLevel() {
    return stream.measureLevel();
  }

  @Override
  public void start() throws IOException {
    stream.start();
  }

  @Override
  public void supervise() throws IOException, InterruptedException {
    Thread.sleep(POLL_MILLIS);
    stream.poll();
  }

  @Override
  public void receive(RxBlock block) throws InterruptedException {
    stream.read(block);
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    throw new IOException("this HackRF was opened to receive only");
  }

  /** The air is up to a transfer ahead of the latest block. */
  @Override
  public Radio.Timing timing() {
    return new Radio.Timing(plan.linkSamples(plan.transferSeconds()), 0);
  }

  @Override
  public Radio.Counters counters() {
    return new Radio.Counters(0, 0, stream.overruns(), stream.samplesLost(), 0);
  }
}
