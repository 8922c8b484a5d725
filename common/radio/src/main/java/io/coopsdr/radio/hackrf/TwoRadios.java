package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A relay with one radio that always receives and one that always sends. They share a clock, so
 * their sample counts differ by a constant. The relay measures it by hearing a short frame of its
 * own, at the start and again after any shortfall, and then answers to the sample.
 */
final class TwoRadios implements Setup {
  /** Probes go at random times, up to this far apart, so that they do not keep colliding. */
  private static final double PROBE_SPREAD_SECONDS = 0.05;

  /** The receiver has heard this much, since the last good offset, when the relay gives up. */
  private static final double PATIENCE_SECONDS = 3;

  private static final long UNKNOWN = Long.MIN_VALUE;
  private static final int PROBE_BYTES = 24;

  private final Transceiver receivingRadio;
  private final SignalPlan plan;
  private final ReceiveStream stream;
  private final SendOnly sender;
  private final WifiTransmitter prober = new WifiTransmitter();
  private final IqBuffer probeSamples = new IqBuffer(WifiRate.MBPS_6.sampleCount(PROBE_BYTES));
  private final WifiReceiver ear = new WifiReceiver(this::hear);

  /** The received index less the sent index of the same instant. */
  private long offset = UNKNOWN;

  private long shortfalls;
  private long earEnd;
  private byte[] probe = new byte[0];
  private long probeAt;
  private long nextProbeAfter;
  private final AtomicLong samplesUnheard = new AtomicLong();

  TwoRadios(Transceiver receivingRadio, Transceiver sendingRadio, SignalPlan plan) {
    this.receivingRadio = receivingRadio;
    this.plan = plan;
    stream = new ReceiveStream(receivingRadio, plan);
    sender = new SendOnly(sendingRadio, plan);
  }

  @Override
  public void start() throws IOException {
    stream.start();
    sender.start();
  }

  @Override
  public void supervise() throws IOException, InterruptedException {
    sender.supervise();
    stream.poll();
    if (samplesUnheard.get() > plan.linkSamples(PATIENCE_SECONDS)) {
      throw receivingRadio.failure(
          "cannot hear its relay's sending radio, and so cannot time it; couple the two more"
              + " closely, or raise hackrf.send_gain");
    }
  }

  @Override
  public boolean isReady() {
    return offset != UNKNOWN;
  }

  @Override
  public void receive(RxBlock block) throws InterruptedException {
    stream.read(block);
    long shortfallsNow = stream.samplesLost() + sender.counters().underruns();
    if (shortfallsNow != shortfalls) {
      // The bursts that wait, and any probe on its way, were placed by the old offset.
      shortfalls = shortfallsNow;
      offset = UNKNOWN;
      probe = new byte[0];
      sender.queue().dropWaiting();
    }
    if (offset == UNKNOWN && block.count() > 0) {
      samplesUnheard.addAndGet(block.count());
      ear.skip(block.firstSample() - earEnd);
      earEnd = block.endSample();
      ear.push(block.samples(), 0, block.count());
      if (offset == UNKNOWN && sender.now() >= nextProbeAfter) {
        sendProbe();
      }
    }
  }

  /** A frame of random bytes, which tell it from another relay's. No node takes it for data. */
  private void sendProbe() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long lead = sender.timing().leadSamples();
    probe = new byte[PROBE_BYTES];
    random.nextBytes(probe);
    probe[0] |= 3; // An unassigned protocol version, which 802.11 stations discard.
    MacFrame.seal(probe);
    probeAt = sender.now() + lead + random.nextLong(plan.linkSamples(PROBE_SPREAD_SECONDS));
    nextProbeAfter = probeAt + lead;
    sender.send(probeSamples, prober.transmit(WifiRate.MBPS_6, probe, probeSamples, 0), probeAt);
  }

  private void hear(WifiFrame frame) {
    if (Arrays.equals(frame.psdu(), probe)) {
      offset = frame.startSample() - probeAt;
      samplesUnheard.set(0);
    }
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) {
    if (offset == UNKNOWN) {
      sender.queue().countLate();
    } else {
      sender.send(burst, count, atSample - offset);
    }
  }

  @Override
  public Radio.Timing timing() {
    return sender.timing();
  }

  /** The probes count as bursts. */
  @Override
  public Radio.Counters counters() {
    Radio.Counters sent = sender.counters();
    return new Radio.Counters(
        sent.burstsSent(),
        sent.lateBursts(),
        stream.overruns(),
        stream.samplesLost(),
        sent.underruns());
  }
}
