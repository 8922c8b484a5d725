package io.coopsdr.radio.internal.soapy;

import static io.coopsdr.radio.internal.soapy.SimulatedRadios.receiveUntil;
import static io.coopsdr.radio.internal.soapy.SimulatedRadios.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.internal.soapy.SimulatedRadios.Setup;
import io.coopsdr.radio.internal.soapy.SoapySettings.Timekeeper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When bursts reach the simulated air, as told by the edges of plain pulses. */
@Timeout(120)
class SoapyTimingTest {
  private static final int PULSE_SAMPLES = 3000;

  @RegisterExtension final SimulatedRadios sim = new SimulatedRadios();

  private static IqBuffer pulse(float level) {
    IqBuffer pulse = new IqBuffer(PULSE_SAMPLES);
    Arrays.fill(pulse.i(), level);
    return pulse;
  }

  /** The indices at which the amplitude passes a threshold, up or down, between two others. */
  private static List<Long> edges(Radio radio, long from, long to, double threshold)
      throws IOException {
    List<Long> edges = new ArrayList<>();
    receiveUntil(
        radio,
        block -> {
          IqBuffer x = block.samples();
          for (int n = (int) Math.max(0, from - block.firstSample()); n < block.count(); n++) {
            if (Math.hypot(x.i()[n], x.q()[n]) > threshold == (edges.size() % 2 == 0)) {
              edges.add(block.firstSample() + n);
            }
          }
          return block.endSample() > to;
        });
    return edges;
  }

  /**
   * The edges of a pulse that a radio hears of itself, from its index. A busy machine tries again.
   */
  private static List<Long> hearPulse(Radio radio, float level) throws IOException {
    while (true) {
      Radio.Counters before = radio.counters();
      long at = soon(radio);
      radio.send(pulse(level), PULSE_SAMPLES, at);
      long end = at + 2 * PULSE_SAMPLES + radio.timing().jitterSamples();
      // The simulated levels make the pulse about 0.75 of what was sent.
      List<Long> edges = edges(radio, at - PULSE_SAMPLES, end, 0.37 * level);
      Radio.Counters after = radio.counters();
      if (after.lateBursts() + after.underruns() == before.lateBursts() + before.underruns()) {
        return edges.stream().map(edge -> edge - at).toList();
      }
    }
  }

  /** At full scale a bladeRF wraps round, a USRP loses its start, and a LimeSDR holds its end. */
  @ParameterizedTest
  @CsvSource({"uhd, 57.3", "lime, 28.6", "bladerf, 16.4", "remote, 57.3"})
  void aTimedBurstIsHeardWholeAtItsIndex(String make, double delaySamples) throws IOException {
    Setup setup = sim.plugIn(1, make);
    sim.set("ppm:1=20 delay:1=100.25");
    SoapyRadio radio = sim.open(setup);
    assertThat(radio.isTimed()).isTrue();
    assertThat(radio.delaySamples()).isCloseTo(delaySamples + 100.25, within(0.2));
    List<Long> edges = hearPulse(radio, 1);
    assertThat(edges).hasSize(2);
    assertThat(edges.get(0)).isBetween(-1L, 1L);
    assertThat(edges.get(1) - PULSE_SAMPLES).isBetween(-1L, 1L);
    radio.close();
    assertThat(sim.get(1, "faults_of_use")).isZero();
  }

  /**
   * The second pulse lies in the first's padding, and is given only after the first was taken. A
   * busy machine tries again.
   */
  @ParameterizedTest
  @CsvSource({"uhd", "lime", "bladerf", "plutosdr"})
  void closeBurstsLeaveInOneTransmission(String make) throws IOException {
    Setup setup = sim.plugIn(1, make).calibrated();
    setup.closeBursts = true;
    Radio radio = sim.open(setup);
    Radio.Counters before, after;
    List<Long> edges;
    double transmissions;
    do {
      transmissions = sim.get(1, "bursts");
      before = radio.counters();
      long at = soon(radio) + 50_000;
      radio.send(pulse(0.5f), PULSE_SAMPLES, at);
      receiveUntil(radio, block -> block.endSample() > at - radio.timing().leadSamples() - 30_000);
      radio.send(pulse(0.5f), PULSE_SAMPLES, at + PULSE_SAMPLES + 20);
      edges = edges(radio, at, at + 3 * PULSE_SAMPLES + radio.timing().jitterSamples(), 0.18);
      after = radio.counters();
    } while (after.lateBursts() + after.underruns() > before.lateBursts() + before.underruns()
        || sim.get(1, "bursts") != transmissions + 1);
    assertThat(edges).hasSize(4);
    assertThat(edges.get(2) - edges.get(0) - PULSE_SAMPLES).isBetween(19L, 21L);
  }

  @Test
  void aRateThatTheRadioRoundsDownIsResampledFromAHigherOne() throws IOException {
    Setup setup = sim.plugIn(1, "bladerf");
    sim.set("step:1=270000");
    SoapyRadio radio = sim.open(setup);
    assertThat(radio.radioRateHz()).isEqualTo(810e3);
    assertThat(radio.delaySamples()).isCloseTo(16.4 * 600 / 810, within(0.5));
    List<Long> edges = hearPulse(radio, 0.5f);
    assertThat(edges).hasSize(2);
    assertThat(edges.get(0)).isBetween(-1L, 1L);
    assertThat(edges.get(1) - PULSE_SAMPLES).isBetween(-1L, 1L);
  }

  @Test
  void aRadioThatClipsStillMeasuresItsDelayAndADeafOneSaysSo() throws IOException {
    Setup setup = sim.plugIn(1, "lime");
    sim.set("isolation:1=10");
    try (SoapyRadio radio = sim.open(setup)) {
      assertThat(radio.delaySamples()).isCloseTo(28.6, within(0.5));
    }
    sim.set("isolation:1=120");
    assertThatThrownBy(() -> sim.open(setup)).hasMessageContaining("cannot hear its own burst");
    assertThat(sim.get(1, "keyed")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"plutosdr, ppm:1=0", "uhd, ignores:1=time", "lime, fault:1=no_answer_on_time"})
  void withoutTrueTimeTheHostStartsABurstWithinTheJitter(String make, String option)
      throws IOException {
    Setup setup = sim.plugIn(1, make);
    sim.set(option);
    try (SoapyRadio radio = sim.open(setup)) {
      assertThat(radio.isTimed()).isFalse();
      List<Long> edges = hearPulse(radio, 0.5f);
      assertThat(edges).isNotEmpty();
      assertThat(edges.get(0)).isBetween(0L, radio.timing().jitterSamples());
    }
    setup.timekeeper = Timekeeper.HARDWARE;
    assertThatThrownBy(() -> sim.open(setup)).hasMessageContaining("soapy.timing = host");
  }

  @ParameterizedTest
  @CsvSource({"ppm:1=0, true", "ignores:1=time, false", "isolation:1=120, false"})
  void anUnknownDriverIsTimedOnlyIfItProvesToBe(String option, boolean timed) throws IOException {
    Setup setup = sim.plugIn(1, "lime");
    setup.device = Arguments.parse("driver=other");
    sim.set(option);
    assertThat(setup.settings().guardSeconds()).isPositive();
    assertThat(sim.open(setup).isTimed()).isEqualTo(timed);
  }

  @Test
  void aSenderWithoutTimeKeepsItsBurstsExactlyApart() throws IOException {
    Setup setup = sim.plugIn(1, "plutosdr").sending();
    setup.streamArguments = Arguments.parse("bufflen=65536");
    Radio sender = sim.open(setup);
    Radio listener = sim.open(sim.plugIn(2, "uhd").receiving());
    assertThat(sender.timing().jitterSamples()).isZero();
    long at = soon(sender);
    long from = soon(listener);
    sender.send(pulse(0.5f), PULSE_SAMPLES, at);
    sender.send(pulse(0.5f), PULSE_SAMPLES, at + 10_001);
    List<Long> edges = edges(listener, 0, from + sender.timing().leadSamples() + 200_000, 0.1);
    assertThat(edges).hasSize(4);
    assertThat(edges.get(2) - edges.get(0)).isBetween(10_000L, 10_002L);
  }

  @ParameterizedTest
  @CsvSource({
    "uhd, '', true",
    "lime, '', true",
    "bladerf, '', true",
    "bladerf, meta=normal, false"
  })
  void twoChannelsAreTwoAntennas(String make, String streamArguments, boolean timed)
      throws IOException {
    Setup setup = sim.plugIn(1, make).receiving();
    setup.antennas = 2;
    setup.streamArguments = Arguments.parse(streamArguments);
    sim.set("second:1=6");
    SoapyRadio radio = sim.open(setup);
    assertThat(radio.isTimed()).isEqualTo(timed);
    Radio sender = sim.open(sim.plugIn(2, "lime").sending());
    double[] energy = new double[2];
    while (energy[0] == 0) {
      long end = soon(radio) + 2 * sender.timing().leadSamples();
      sender.send(pulse(0.5f), PULSE_SAMPLES, soon(sender));
      receiveUntil(
          radio,
          block -> {
            for (int n = 0; n < block.count(); n++) {
              if (Samples.energy(block.samples(), n, 1) > 0.01) {
                energy[0] += Samples.energy(block.samples(0), n, 1);
                energy[1] += Samples.energy(block.samples(1), n, 1);
              }
            }
            return block.endSample() > end;
          });
    }
    assertThat(10 * Math.log10(energy[0] / energy[1])).isCloseTo(6, within(0.5));
  }
}
