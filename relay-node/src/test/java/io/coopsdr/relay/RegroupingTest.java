package io.coopsdr.relay;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Three real relays in groups of two, which share nothing but samples. */
class RegroupingTest {
  private static final int FRAMES = 50;
  private static final int FAILS_AT = 16;
  private static final int RETURNS_AT = 38;

  private final Config config =
      Config.defaults()
          .set("link.scheme=zp")
          .set("link.relays=3")
          .set("zp.group_size=2")
          .set("link.frame_bytes=100")
          .set("schedule.lead=5 ms")
          .checked();
  private final Schedule schedule = new Schedule(config);
  private final int period = (int) schedule.periodSamples();
  private final IqBuffer air = new IqBuffer((FRAMES + 3) * period);

  @Test
  void theUpperBandIsReleasedWhenARelayFailsAndTakenAgainWhenItReturns() throws IOException {
    new GaussianNoise(1).add(air, 0, air.length(), 1e-5);
    sendPhaseOne();
    runRelays();
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver destination = new DestinationReceiver(schedule.air(), frames::add);
    destination.push(air, 0, air.length());
    destination.flush();

    assertThat(frames).hasSize(FRAMES).allMatch(RelayedFrame::crcOk);
    assertThat(roles(frames.get(FAILS_AT - 1))).containsExactly(0, 1, 2);
    assertThat(roles(frames.get(FAILS_AT + 1))).containsExactly(1, 2);
    assertThat(roles(frames.get(RETURNS_AT - 1))).containsExactly(0, 1);
    assertThat(roles(frames.get(FRAMES - 1))).containsExactly(0, 1, 2);
    assertThat(upperBandShare(frames.get(FAILS_AT + 1))).isBetween(0.3, 0.7);
    assertThat(upperBandShare(frames.get(RETURNS_AT - 1))).isLessThan(1e-3);
    assertThat(upperBandShare(frames.get(FRAMES - 1))).isBetween(0.2, 0.5);
  }

  @Test
  void onlyLinksThatRegroupPayForABeaconSlot() {
    assertThat(schedule.regroups()).isTrue();
    assertThat(schedule.beaconStartSamples() % period)
        .isEqualTo(new Schedule(config.set("schedule.regroup=false")).periodSamples());
    assertThat(new Schedule(config.set("link.scheme=sf")).regroups()).isFalse();
    assertThat(new Schedule(config.set("link.relays=1")).regroups()).isFalse();
  }

  private void sendPhaseOne() {
    WifiTransmitter transmitter = new WifiTransmitter();
    IqBuffer burst = new IqBuffer(schedule.sourceSamples());
    for (int n = 0; n < FRAMES; n++) {
      byte[] body = new LinkFrame(LinkFrame.Type.PATTERN, 7, n, new byte[90]).toBytes();
      byte[] psdu = MacFrame.wrap(n, body, 0, body.length);
      int count = transmitter.transmit(config.get(LinkKeys.RATE), psdu, burst, 0);
      Samples.addScaled(burst, 0, 1, 0, air, n * period + 200, count);
    }
  }

  private void runRelays() throws IOException {
    Radio radio = new SharedAir();
    RxBlock block = new RxBlock(period);
    try (Supervision supervision = new Supervision("relay", config)) {
      List<Relay> relays = new ArrayList<>();
      for (int id = 1; id <= 3; id++) {
        relays.add(new Relay(NodeId.relay(id), supervision));
        relays.get(id - 1).configure(config, radio);
      }
      for (int n = 0; n < FRAMES; n++) {
        if (n == FAILS_AT || n == RETURNS_AT) {
          relays.get(0).configure(config.set("relay.enabled=" + (n == RETURNS_AT)), radio);
        }
        air.copyTo(n * period, block.samples(), 0, period);
        block.filled((long) n * period, period);
        for (Relay relay : relays) {
          relay.process(block, radio);
        }
      }
    }
  }

  private static List<Integer> roles(RelayedFrame frame) {
    return frame.relays().stream().map(RelayEstimate::role).toList();
  }

  /**
   * The positive frequencies' share of the last segment, which an 80-sample pilot block follows.
   */
  private double upperBandShare(RelayedFrame frame) {
    IqBuffer spectrum = new IqBuffer(900);
    new Fft(900).forward(air, (int) frame.endSample() - 80 - 955, spectrum, 0);
    return Samples.energy(spectrum, 0, 450) / Samples.energy(spectrum, 0, 900);
  }

  /** Adds every burst to the one stream that all nodes hear. */
  private final class SharedAir implements Radio {
    @Override
    public double sampleRateHz() {
      return schedule.sampleRateHz();
    }

    @Override
    public Timing timing() {
      return new Timing(0, 0);
    }

    @Override
    public boolean receive(RxBlock block) {
      return false;
    }

    @Override
    public void send(IqBuffer burst, int count, long atSample) {
      Samples.addScaled(burst, 0, 1, 0, air, (int) atSample, count);
    }

    @Override
    public Counters counters() {
      return new Counters(0, 0, 0, 0, 0);
    }

    @Override
    public void close() {}
  }
}
