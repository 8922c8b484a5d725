package io.coopsdr.phy.sync;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.channel.Interferer;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A few frames of one waveform at a power of 1, with noise 25 dB below. */
public final class Traffic {
  public static final double NOISE = Math.pow(10, -2.5);

  private static final int FRAMES = 3;
  private static final int BYTES = 120;
  private static final int SPACING = 9000;

  public final IqBuffer samples = new IqBuffer(FRAMES * SPACING);
  final List<Long> starts = new ArrayList<>();
  private final String waveform;
  private final int relays;

  /** The good frames' starts, and what the receiver says it took out. */
  record Heard(List<Long> starts, List<Interference> interference) {}

  Traffic(String waveform) {
    this(waveform, 1, 1, Paths.of(0, 4, 3), 0.002);
  }

  /** What one relay of several sends; {@code paths} should have a gain of 5. */
  public Traffic(String waveform, int relays, int relayId, Paths paths, double cfo) {
    this.waveform = waveform;
    this.relays = relays;
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < FRAMES; n++) {
      byte[] payload = new byte[BYTES];
      random.nextBytes(payload);
      IqBuffer burst = burst(relayId, n, payload);
      starts.add(n * (SPACING + 83L));
      Propagation.add(burst, burst.length(), paths, cfo, 0, samples, (double) starts.get(n));
    }
    new GaussianNoise(2).add(samples, 0, samples.length(), NOISE);
  }

  public static List<String> waveforms() {
    return Stream.concat(Stream.of("wifi"), Schemes.names().stream()).toList();
  }

  public Traffic with(Interferer... interferers) {
    for (Interferer interferer : interferers) {
      interferer.add(samples, 0, samples.length());
    }
    return this;
  }

  Heard receive() {
    List<Long> good = new ArrayList<>();
    StreamReceiver receiver =
        waveform.equals("wifi")
            ? new WifiReceiver(frame -> good.add(frame.fcsOk() ? frame.startSample() : -1))
            : new DestinationReceiver(
                config(), frame -> good.add(frame.crcOk() ? frame.startSample() : -1));
    receiver.push(samples, 0, samples.length());
    receiver.flush();
    return new Heard(good, receiver.takeInterference());
  }

  private AirConfig config() {
    return new AirConfig(Schemes.named(waveform), relays);
  }

  private IqBuffer burst(int relayId, int sequence, byte[] payload) {
    if (waveform.equals("wifi")) {
      byte[] psdu = MacFrame.wrap(sequence, payload, 0, BYTES);
      IqBuffer burst = new IqBuffer(WifiRate.MBPS_12.sampleCount(psdu.length));
      new WifiTransmitter().transmit(WifiRate.MBPS_12, psdu, burst, 0);
      return burst;
    }
    RelayTransmitter transmitter = new RelayTransmitter(config(), relayId);
    IqBuffer burst = new IqBuffer(transmitter.sampleCount(BYTES));
    transmitter.transmit(sequence, payload, 0, BYTES, burst, 0);
    return burst;
  }
}
