package io.coopsdr.phy.sync;

import static io.coopsdr.phy.sync.Interference.Kind.CLICKS;
import static io.coopsdr.phy.sync.Interference.Kind.NARROWBAND;
import static io.coopsdr.phy.sync.Interference.Kind.NEIGHBOUR;
import static io.coopsdr.phy.sync.Interference.Kind.TONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.channel.Interferer;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.WifiReceiver;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind on each waveform: every frame arrives, at its exact place, and the kind is named. */
class InterferenceTest {
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("io.coopsdr.phy.sync.Traffic#waveforms")
  @interface EveryWaveform {}

  @EveryWaveform
  void clicks(String waveform) {
    Interference found = only(CLICKS, survive(waveform, Interferer.clicks(1000, 1e-3, 3, 1)));
    assertThat(found.power()).isCloseTo(1000, withinPercentage(30));
  }

  @EveryWaveform
  void aNeighbourOnEitherSide(String waveform) {
    for (double centre : new double[] {0.47, -0.445}) {
      Interference found =
          only(NEIGHBOUR, survive(waveform, Interferer.band(100, centre, 0.04, 2)));
      assertThat(found.centre()).isCloseTo(centre, within(0.002));
      assertThat(found.width()).isCloseTo(0.038, within(0.003));
      assertThat(found.power()).isCloseTo(100, withinPercentage(15));
      assertThat(found.noisePower()).isCloseTo(Traffic.NOISE, withinPercentage(30));
    }
  }

  /** On DC, on a pilot, and at the band's edge. */
  @EveryWaveform
  void fm(String waveform) {
    for (double centre : new double[] {0, 7 / 64.0, -0.39}) {
      Interference found = only(NARROWBAND, survive(waveform, Interferer.fm(10, centre, 0.008, 3)));
      assertThat(found.centre()).isCloseTo(centre, within(0.002));
      assertThat(found.power()).isCloseTo(10, withinPercentage(40));
    }
  }

  /** The slow one is a tone for 2000 samples at a time. */
  @EveryWaveform
  void fsk(String waveform) {
    only(NARROWBAND, survive(waveform, Interferer.fsk(10, -0.2, 0.04, 4)));
    assertThat(survive(waveform, Interferer.fsk(10, 0.3, 0.001, 5))).hasSize(1);
  }

  @EveryWaveform
  void allAtOnceComingAndGoing(String waveform) {
    List<Interference> found =
        survive(
            waveform,
            Interferer.clicks(1000, 1e-3, 2, 6),
            Interferer.band(100, 0.47, 0.04, 7).keyed(0.5, 3000, 8),
            Interferer.band(100, -0.46, 0.04, 9),
            Interferer.fsk(10, 0.2, 0.01, 10).keyed(0.5, 2500, 11));
    assertThat(found)
        .extracting(Interference::kind)
        .containsExactly(CLICKS, NEIGHBOUR, NEIGHBOUR, NARROWBAND);
  }

  @Test
  void measuresHowOftenAndHowLong() {
    IqBuffer air = new IqBuffer(200_000);
    new GaussianNoise(1).add(air, 0, air.length(), 1);
    Interferer.fm(100, 0.3, 0, 5).add(air, 0, air.length());
    Interferer.fsk(50, -0.123, 0.01, 2).keyed(0.25, 5000, 3).add(air, 0, air.length());
    Interferer.clicks(1e4, 2e-3, 2, 4).add(air, 0, air.length());
    WifiReceiver receiver = new WifiReceiver(frame -> {});
    receiver.push(air, 0, air.length());

    List<Interference> found = receiver.takeInterference();
    assertThat(found).extracting(Interference::kind).containsExactly(CLICKS, TONE, NARROWBAND);
    assertThat(found.get(0).rate()).isCloseTo(2e-3, withinPercentage(15));
    assertThat(found.get(1).centre()).isCloseTo(0.3, within(1e-5));
    assertThat(found.get(2).centre()).isCloseTo(-0.123, within(1e-3));
    assertThat(found.get(2).duty()).isCloseTo(0.25, within(0.05));
    assertThat(found.get(2).rate()).isCloseTo(0.25 / 5000, withinPercentage(25));
    assertThat(receiver.takeInterference()).isEmpty();
  }

  @Test
  void theSpurRemoverCleansEachBlockInPlace() {
    SpurRemover remover = new SpurRemover();
    Interferer tone = Interferer.fm(100, 0.137, 0, 1), clicks = Interferer.clicks(1e4, 1e-3, 2, 2);
    GaussianNoise noise = new GaussianNoise(3);
    int length = SpurRemover.BLOCK_SAMPLES;
    IqBuffer wanted = new IqBuffer(length), block = new IqBuffer(length);
    for (int n = 0; n < 8; n++) {
      noise.fill(wanted, 0, length, 1);
      Samples.addConstant(wanted, 0, 3, -2, block, 0, length);
      tone.add(block, 0, length);
      if (n > 1) {
        clicks.add(block, 0, length);
      }
      remover.clean(block);
      Samples.addScaled(wanted, 0, -1, 0, block, 0, length);
      assertThat(Samples.energy(block, 0, length) / length).as("block %d", n).isLessThan(0.02);
    }
  }

  private static List<Interference> survive(String waveform, Interferer... interferers) {
    Traffic traffic = new Traffic(waveform).with(interferers);
    Traffic.Heard heard = traffic.receive();
    assertThat(heard.starts()).isEqualTo(traffic.starts);
    return heard.interference();
  }

  private static Interference only(Interference.Kind kind, List<Interference> found) {
    assertThat(found).extracting(Interference::kind).containsExactly(kind);
    return found.get(0);
  }
}
