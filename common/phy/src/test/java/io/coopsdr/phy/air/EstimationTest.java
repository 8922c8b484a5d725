package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static io.coopsdr.phy.air.Air.payload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Options;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The receiver is told nothing; what it finds out is compared with what the channel did. */
class EstimationTest {
  private static final byte[] PAYLOAD = payload(1, 300);

  @EveryScheme
  void measuresEachRelaysDelayOffsetAndStrength(String scheme) {
    Air air = new Air(scheme);
    air.add(air.burst(1, 77, PAYLOAD), 2000, Paths.of(0.3, 0.6, 0.8), 0.0213, 0);
    air.add(air.burst(2, 77, PAYLOAD), 2000, Paths.of(5.6, 0, -0.5), -0.0087, 0);
    List<RelayedFrame> frames = air.addNoise(20).receive();
    assertDelivered(frames, PAYLOAD);
    RelayedFrame frame = frames.get(0);
    assertThat(frame.sequence()).isEqualTo(77);
    assertThat(frame.startSample()).isEqualTo(2000);
    assertThat(frame.snrDb()).isCloseTo(20.97, within(0.7));
    double[][] truth = {{0.3, 0.0213, 20}, {5.6, -0.0087, 13.98}};
    assertThat(frame.relays()).extracting(RelayEstimate::id).containsExactly(1, 2);
    for (RelayEstimate relay : frame.relays()) {
      assertThat(relay.delaySamples()).isCloseTo(truth[relay.id() - 1][0], within(0.15));
      assertThat(relay.cfoCyclesPerSample()).isCloseTo(truth[relay.id() - 1][1], within(1e-5));
      assertThat(relay.snrDb()).isCloseTo(truth[relay.id() - 1][2], within(0.7));
    }
  }

  @EveryScheme
  void anyRelayOfAFullSetDecodesAloneAndIsNamed(String scheme) {
    int relays = Schemes.named(scheme).maxRelays();
    for (int id = 1; id <= relays; id++) {
      Air air = new Air(new AirConfig(Schemes.named(scheme), relays));
      air.add(air.burst(id, 0, PAYLOAD), 100.5, Paths.of(0, 0, 1), 0.03, 0);
      List<RelayedFrame> frames = air.addNoise(30).receive();
      assertDelivered(frames, PAYLOAD);
      assertThat(frames.get(0).relays()).extracting(RelayEstimate::id).containsExactly(id);
    }
  }

  @EveryScheme
  void hearsEveryRelayOfAFullSet(String scheme) {
    int relays = Schemes.named(scheme).maxRelays();
    Air air = new Air(new AirConfig(Schemes.named(scheme), relays));
    SplittableRandom random = new SplittableRandom(5);
    for (int id = 1; id <= relays; id++) {
      air.add(
          air.burst(id, 0, PAYLOAD), 900 + 0.7 * id, DelayProfile.rays(0, 2).draw(random), 0.01, 0);
    }
    List<RelayedFrame> frames = air.addNoise(15).receive();
    assertDelivered(frames, PAYLOAD);
    assertThat(frames.get(0).relays()).hasSize(relays);
  }

  /** One subcarrier is 13.02 ppm at 2400 MHz and 2 MS/s. */
  @EveryScheme
  void holdsFortyPpmOnTheLongestFrame(String scheme) {
    byte[] longest = payload(2, AirConfig.MAX_PAYLOAD_BYTES);
    double[][] ppmPairs = {{40, 0}, {-40, -26.98}, {19.53, -19.53}, {0, 6.51}};
    for (double[] ppm : ppmPairs) {
      Air air = new Air(scheme);
      for (int r = 0; r < 2; r++) {
        Paths paths = Paths.of(0, 0.8, 0, 2, 0, 0.6 - 1.2 * r);
        air.add(air.burst(r + 1, 0, longest), 300 + 3 * r, paths, ppm[r] * 1.2e-3, ppm[r]);
      }
      assertDelivered(air.addNoise(12).receive(), longest);
    }
  }

  @EveryScheme
  void relaysOneSubcarrierApartDecodeAtALowSnr(String scheme) {
    String link = "--frame-bytes 300 --fading none --precorrect off --ppm 34.15,0";
    assertThat(simulate(scheme, link, 9, 20).frameErrors()).isZero();
  }

  @EveryScheme
  void followsPathsThatFadeWithinTheFrame(String scheme) {
    ErrorCounts counts = simulate(scheme, "--rays 0,3 --doppler 150", 18, 12);
    assertThat(counts.frameErrors()).isZero();
  }

  @EveryScheme
  void readsAHeaderThatHasTurnedSinceTheOpening(String scheme) {
    for (double cycles : new double[] {0.15, -0.25, 0.4}) {
      Air air = new Air(scheme);
      IqBuffer burst = air.burst(1, 321, PAYLOAD);
      int from = BurstLayout.HEADER_START;
      Mixer.rotate(burst, from, burst.length() - from, 0, cycles);
      air.add(burst, 700, Air.DIRECT, 0.01, 0);
      assertThat(air.addNoise(20).receive())
          .extracting(RelayedFrame::sequence)
          .containsExactly(321);
    }
  }

  @Test
  void theTrellisFollowsPhaseNoiseThatThePilotsCannot() {
    String link = "--frame-bytes 300 --rays 0 --fading none --linewidth 500";
    assertThat(simulate(tracking("on"), link, 2, 40).frameErrors()).isLessThan(5);
    assertThat(simulate(tracking("false"), link, 2, 40).frameErrors()).isGreaterThan(15);
  }

  @Test
  void phaseNoiseIsNotAmongTheTrueParameters() {
    assertThatThrownBy(() -> simulate("sf", "--linewidth 10 --true-parameters", 10, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot reveal phase noise");
  }

  @Test
  void theTrueParametersLoseNoFrameThatEstimationSaves() {
    AirConfig config = new AirConfig(Schemes.named("sf"), 4);
    String link = "--frame-bytes 200";
    AirModel estimated = new AirModel(config, Options.parse(AirModel.OPTIONS, link));
    AirModel known =
        new AirModel(config, Options.parse(AirModel.OPTIONS, link + " --true-parameters"));
    int lost = 0;
    for (int seed = 0; seed < 100; seed++) {
      ErrorCounts with = new ErrorCounts(), without = new ErrorCounts();
      known.run(4, seed, 1, with);
      estimated.run(4, seed, 1, without);
      assertThat(with.frameErrors()).isLessThanOrEqualTo(without.frameErrors());
      lost += (int) with.frameErrors();
    }
    assertThat(lost).isBetween(10, 90);
  }

  /** At an SNR where some frames fail, a receiver 1.5 dB up must match one that knows the truth. */
  @EveryScheme
  void estimationCostsLessThanOneAndAHalfDecibels(String scheme) {
    long known = simulate(scheme, "--frame-bytes 200 --true-parameters", 2, 60).frameErrors();
    assertThat(known).isBetween(3L, 55L);
    assertThat(simulate(scheme, "--frame-bytes 200", 3.5, 60).frameErrors())
        .isLessThanOrEqualTo(known);
  }

  @Test
  void aRegroupedRelayIsDecodedInItsNewRole() {
    Air air = new Air(new AirConfig(Schemes.named("zp"), 8));
    RelayTransmitter relay = new RelayTransmitter(air.config, 7);
    relay.setRole(1);
    var burst = air.burst(7, 0, PAYLOAD);
    relay.transmit(0, PAYLOAD, 0, PAYLOAD.length, burst, 0);
    air.add(burst, 50, Air.DIRECT, 0, 0);
    List<RelayedFrame> frames = air.addNoise(5).receive();
    assertDelivered(frames, PAYLOAD);
    assertThat(frames.get(0).relays()).extracting(RelayEstimate::role).containsExactly(1);
  }

  private static ErrorCounts simulate(String scheme, String options, double snrDb, int frames) {
    return simulate(new AirConfig(Schemes.named(scheme), 2), options, snrDb, frames);
  }

  private static ErrorCounts simulate(AirConfig config, String options, double snrDb, int frames) {
    ErrorCounts counts = new ErrorCounts();
    new AirModel(config, Options.parse(AirModel.OPTIONS, options)).run(snrDb, 1, frames, counts);
    return counts;
  }

  private static AirConfig tracking(String value) {
    return new AirConfig(Schemes.named("dsttc"), 2, Map.of("tracking", value), true, 0);
  }
}
