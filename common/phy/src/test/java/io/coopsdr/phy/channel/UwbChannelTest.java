package io.coopsdr.phy.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UwbChannelTest {
  private static final double SAMPLE_NS = 0.167;
  private static final int DRAWS = 400;

  /** Delays are the measured targets (CM4's mean: the model's); counts are the model's output. */
  @ParameterizedTest
  @CsvSource({
    "CM1, 5.05, 5.28, 12.5, 20.8",
    "CM2, 10.38, 8.03, 15.3, 33.9",
    "CM3, 14.18, 14.28, 24.9, 64.7",
    "CM4, 30.1, 25, 41.2, 123"
  })
  void meetsThePublishedStatistics(
      UwbChannel model, double meanNs, double rmsNs, double within10Db, double holding85) {
    RandomGenerator random = new SplittableRandom(1);
    double[] sums = new double[4];
    double[] energyDb = new double[DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      Paths rays = model.draw(random, 1e9 / SAMPLE_NS);
      energyDb[draw] = 10 * Math.log10(rays.power());
      double[] figures = figures(UwbChannel.sample(rays, 0, 2200).i());
      Arrays.setAll(sums, n -> sums[n] + figures[n] / DRAWS);
    }
    assertThat(sums[0]).isCloseTo(meanNs, withinPercentage(15));
    assertThat(sums[1]).isCloseTo(rmsNs, withinPercentage(15));
    assertThat(sums[2]).isCloseTo(within10Db, withinPercentage(15));
    assertThat(sums[3]).isCloseTo(holding85, withinPercentage(15));
    assertThat(Arrays.stream(energyDb).sum() / DRAWS).isCloseTo(0, within(0.5));
    assertThat(Math.sqrt(Arrays.stream(energyDb).map(db -> db * db).sum() / DRAWS))
        .isCloseTo(3, within(0.35));
  }

  @Test
  void turnsEachRayByItsCarrierPhase() {
    IqBuffer taps = UwbChannel.sample(Paths.of(3, -2, 0), 6.25, 8);
    assertThat(taps.i()).containsExactly(new float[8], within(1e-5f));
    assertThat(taps.q()).containsExactly(new float[] {0, 0, 0, -2, 0, 0, 0, 0}, within(1e-5f));
  }

  /** Mean excess delay, RMS delay, taps within 10 dB of the peak, taps that hold 85%. */
  private static double[] figures(float[] taps) {
    double[] power = new double[taps.length];
    double energy = 0;
    double mean = 0;
    double square = 0;
    for (int n = 0; n < taps.length; n++) {
      power[n] = taps[n] * taps[n];
      energy += power[n];
      mean += power[n] * n;
      square += power[n] * n * n;
    }
    mean /= energy;
    Arrays.sort(power);
    int strong = 0;
    while (power[power.length - 1 - strong] >= power[power.length - 1] / 10) {
      strong++;
    }
    int needed = 0;
    for (double held = 0; held < 0.85 * energy; needed++) {
      held += power[power.length - 1 - needed];
    }
    double rms = Math.sqrt(square / energy - mean * mean);
    return new double[] {mean * SAMPLE_NS, rms * SAMPLE_NS, strong, needed};
  }
}
