package io.coopsdr.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;

/** Two relays send one message over different channels, and the destination sorts it out. */
public final class TwoRelays {
  private TwoRelays() {}

  static List<RelayedFrame> relay(String text) {
    AirConfig config = new AirConfig(Schemes.named("sf"), 2);
    byte[] message = text.getBytes(UTF_8);
    IqBuffer burst = new IqBuffer(10_000), air = new IqBuffer(20_000);
    for (int id = 1; id <= 2; id++) {
      int count =
          new RelayTransmitter(config, id).transmit(0, message, 0, message.length, burst, 0);
      double cfoCyclesPerSample = 0.004 * id, clockPpm = 10.0 * id, startSample = 700.0 * id;
      Propagation.add(
          burst,
          count,
          Paths.of(0, 0.8, 0, 3, 0, 0.5),
          cfoCyclesPerSample,
          clockPpm,
          air,
          startSample);
    }
    new GaussianNoise(1).add(air, 0, air.length(), 0.004);

    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver destination = new DestinationReceiver(config, frames::add);
    destination.push(air, 0, air.length());
    destination.flush();
    return frames;
  }

  public static void main(String[] args) {
    for (RelayedFrame frame : relay("Hello from two relays")) {
      System.out.println(frame.crcOk() ? new String(frame.payload(), UTF_8) : "(damaged)");
      for (RelayEstimate relay : frame.relays()) {
        System.out.printf(
            "relay %d: %.1f samples late, %+.4f cycles per sample, %.1f dB%n",
            relay.id(), relay.delaySamples(), relay.cfoCyclesPerSample(), relay.snrDb());
      }
    }
  }
}
