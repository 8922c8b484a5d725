package io.coopsdr.radio.hackrf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts that need no library: rates, filters, gains and sample conversion. */
class SignalPlanTest {
  @ParameterizedTest
  @CsvSource({
    "0.5e6, 8e6, 914700000, 1750000",
    "2e6, 8e6, 913800000, 5000000",
    "5e6, 15e6, 912000000, 12000000",
    "7e6, 14e6, 915000000, 7000000",
    "20e6, 20e6, 915000000, 20000000"
  })
  void runsAtEightMegasamplesOrMore(double rateHz, double deviceHz, long tunedHz, int filterHz) {
    SignalPlan plan = new SignalPlan(915e6, rateHz, true, 0);
    assertThat(plan.deviceRateHz()).isEqualTo(deviceHz);
    assertThat(plan.tunedHz()).isEqualTo(tunedHz);
    assertThat(plan.filterHz()).isEqualTo(filterHz);
  }

  @Test
  void refusesWhatTheLibraryWouldRoundOrLetThrough() {
    assertThatThrownBy(() -> new SignalPlan(7e9, 2e6, true, 0)).hasMessageContaining("6 GHz");
    assertThatThrownBy(() -> new SignalPlan(915e6, 21e6, true, 0)).hasMessageContaining("20 MS/s");
    assertThatThrownBy(() -> new Gains(20, 16, false, 0, false)).hasMessageContaining("steps of 8");
    assertThatThrownBy(() -> new Gains(16, 15, false, 0, false)).hasMessageContaining("steps of 2");
    assertThatThrownBy(() -> new Gains(16, 16, false, 48, false)).hasMessageContaining("0 to 47");
  }

  @Test
  void splitsAnyChangeOfGainIntoValidSteps() {
    for (int change = -40; change <= 80; change += 2) {
      Gains gains = new Gains(16, 16, false, 0, false).withReceiveChange(change);
      assertThat(gains.lnaDb() + gains.vgaDb()).isEqualTo(Math.max(0, Math.min(102, 32 + change)));
    }
  }

  @Test
  void saturatesInsteadOfWrappingRound() {
    IqBuffer loud = new IqBuffer(new float[] {1.5f, -9}, new float[] {0.5f, 0});
    byte[] bytes = new Upconverter(new SignalPlan(915e6, 20e6, true, 0)).convert(loud, 2);
    assertThat(bytes).containsExactly(127, 64, -127, 0);
  }

  @Test
  void aToneSurvivesTheRoundTripAndTheRadiosDcDoesNot() {
    SignalPlan plan = new SignalPlan(915e6, 2e6, true, 0);
    IqBuffer tone = new IqBuffer(2000);
    Arrays.fill(tone.i(), 0.5f);
    Mixer.rotate(tone, 0, 2000, -0.4, 0);
    byte[] bytes = new Upconverter(plan).convert(tone, 2000);
    // −0.4 + 0.6 link rates is a twentieth of a cycle per device sample.
    assertThat((double) bytes[2 * 1005 + 1]).isCloseTo(63.5, within(1.0));
    for (int n = 0; n < bytes.length; n++) {
      bytes[n] = (byte) (bytes[n] + 30);
    }
    Downconverter converter = new Downconverter(plan);
    converter.load(bytes, 8000, 4000);
    RxBlock block = new RxBlock(2000);
    assertThat(converter.drain(block)).isTrue();
    assertThat(block.firstSample()).isEqualTo(1000);
    Samples.addScaled(tone, 100, -127f / 128, 0, block.samples(), 100, 1800);
    assertThat(Samples.energy(block.samples(), 100, 1800) / 1800).isLessThan(2e-5);
  }
}
