package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static io.coopsdr.phy.air.Air.payload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.channel.FrontEnd;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.scheme.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Format 2, from the relays' transmitters to a receiver that is told no mode. */
class ModesTest {
  private static final int[] LENGTHS = {300, 0, 1, 77, 163, 420, 244};

  /** Adds both relays' bursts, and returns where they end. */
  private static int add(Air air, int mode, int sequence, byte[] payload, int start) {
    Air sender = new Air(air.config.withMode(mode));
    air.add(sender.burst(1, sequence, payload), start, Paths.of(0, 0.6, 0.3), 0.011, 0);
    IqBuffer second = sender.burst(2, sequence, payload);
    return air.add(second, start + 0.6, Paths.of(0, -0.2, 0.7), 0.011, 0);
  }

  @EveryScheme
  void everyModeAndFormatOneMayFollowEachOtherWithNoGap(String scheme) {
    Air air = new Air(scheme);
    List<Integer> modes =
        new ArrayList<>(air.config.scheme().modes().stream().map(Mode::number).toList());
    modes.add(3, Mode.FORMAT_1);
    byte[][] payloads = new byte[modes.size()][];
    for (int n = 0, at = 100; n < payloads.length; n++) {
      payloads[n] = payload(n, LENGTHS[n % LENGTHS.length]);
      at = add(air, modes.get(n), n, payloads[n], at);
    }
    List<RelayedFrame> frames = air.addNoise(28).receive();
    assertDelivered(frames, payloads);
    assertThat(frames.stream().map(RelayedFrame::mode)).containsExactlyElementsOf(modes);
  }

  @EveryScheme
  void theLongestFrameGoesInTheFastestMode(String scheme) {
    Air air = new Air(scheme);
    byte[] payload = payload(1, AirConfig.MAX_PAYLOAD_BYTES);
    add(air, air.config.scheme().modes().size(), 0, payload, 100);
    assertDelivered(air.addNoise(26).receive(), payload);
  }

  /** A schedule makes room for the longest payload, and counts on that. */
  @EveryScheme
  void aShorterPayloadNeverTakesLonger(String scheme) {
    RelayTransmitter transmitter = new RelayTransmitter(new AirConfig(Schemes.named(scheme), 2), 1);
    for (Mode mode : Schemes.named(scheme).modes()) {
      transmitter.setMode(mode.number());
      int[] samples = new int[AirConfig.MAX_PAYLOAD_BYTES + 1];
      Arrays.setAll(samples, transmitter::sampleCount);
      assertThat(samples).as("mode %s", mode).isSorted();
    }
  }

  @Test
  void aWeakDirectCopySavesAFrameThatTheRelaysLose() {
    byte[] payload = payload(1, 400);
    Air air = new Air("stfbc");
    add(air, 7, 0, payload, 100);
    assertDelivered(air.addNoise(5.5).receive());

    byte[] bits = new byte[8 * payload.length], coded = new byte[2 * bits.length];
    Bits.unpack(payload, 0, payload.length, bits, 0);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, bits.length, coded, 0);
    // At an Eb/N0 of 1 dB, where the K=7 code alone leaves several bits in a hundred wrong.
    double variance = 0.8;
    Random random = new Random(1);
    float[] llrs = new float[coded.length];
    for (int n = 0; n < llrs.length; n++) {
      llrs[n] =
          (float) (2 * (2 * coded[n] - 1 + Math.sqrt(variance) * random.nextGaussian()) / variance);
    }
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air.config, frames::add);
    receiver.addDirectCopy(0, llrs);
    receiver.push(air.samples(), 0, air.length());
    receiver.flush();
    assertDelivered(frames, payload);
  }

  /** Every mixer's image is 19 dB down, and the three together leave too little for 64-QAM. */
  @ParameterizedTest
  @ValueSource(strings = {"sf", "stfbc"})
  void theFastestModeSurvivesIqImbalanceAtBothEnds(String scheme) {
    Air air = new Air(new AirConfig(Schemes.named(scheme), 2).withMode(12));
    byte[] payload = payload(1, 1000);
    FrontEnd mixer = new FrontEnd(0, 0, 1.4, 8);
    for (int id = 1; id <= 2; id++) {
      IqBuffer burst = air.burst(id, 0, payload);
      double precorrection = 0.007 * id;
      Mixer.rotate(burst, 0, burst.length(), precorrection, 0);
      mixer.apply(burst, 0, burst.length());
      air.add(
          burst, 100 + 0.6 * id, Paths.of(0, 0.6, 0.3 * id, 2, 0, 0.1), 0.011 - precorrection, 0);
    }
    mixer.apply(air.addNoise(30).samples(), 0, air.length());
    assertDelivered(air.receive(), payload);
  }

  @Test
  void aModeOfAnotherLinkIsPassedOverAndNamed() {
    Air air = new Air("zp");
    add(air, 6, 0, payload(1, 50), 100);
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver =
        new DestinationReceiver(new AirConfig(Schemes.named("sf"), 2), frames::add);
    receiver.push(air.addNoise(20).samples(), 0, air.length());
    receiver.flush();
    assertThat(frames).isEmpty();
    assertThat(receiver.foreignLink()).contains("scheme zp, relays 2, mode 6");
  }

  @Test
  void aModeMustExistAndKeepItsOuterCode() {
    assertThatThrownBy(() -> new AirConfig(Schemes.named("dsttc"), 2).withMode(12))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no mode 12", "1 (bpsk 1/4)", "9 (qpsk 5/6)");
    assertThatThrownBy(() -> new AirConfig(Schemes.named("sf"), 2, Map.of(), false, 0, 3))
        .hasMessageContaining("only format 1");
  }
}
