package io.coopsdr.phy.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.BadInputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.WeibullDistribution;
import org.hipparchus.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FadingTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({"EPA, 44.2, 43.1", "EVA, 253.9, 356.7", "ETU, 561.2, 990.9"})
  void drawsHaveThePublishedDelayStatistics(
      DelayProfile.Standard standard, double meanNs, double rmsNs) {
    DelayProfile profile = DelayProfile.of(standard, 1e9);
    int draws = 10_000;
    double[] powers = new double[profile.pathCount()];
    for (int n = 0; n < draws; n++) {
      Paths paths = profile.draw(random);
      for (int p = 0; p < powers.length; p++) {
        powers[p] += (square(paths.gainI(p)) + square(paths.gainQ(p))) / draws;
      }
    }
    double mean = 0;
    double meanSquare = 0;
    for (int p = 0; p < powers.length; p++) {
      assertThat(powers[p]).isCloseTo(profile.power(p), withinPercentage(4));
      mean += profile.power(p) * profile.delaySamples(p);
      meanSquare += profile.power(p) * square(profile.delaySamples(p));
    }
    assertThat(mean).isCloseTo(meanNs, within(0.06));
    assertThat(Math.sqrt(meanSquare - mean * mean)).isCloseTo(rmsNs, within(0.06));
  }

  @Test
  void blockAndDopplerGainsPassKolmogorovSmirnovAgainstRayleigh() {
    DelayProfile flat = DelayProfile.rays(0);
    Fading doppler = flat.doppler(random, 0, 1e-3);
    double[] block = new double[2000];
    double[] moving = new double[block.length];
    for (int n = 0; n < block.length; n++) {
      block[n] = Math.sqrt(flat.draw(random).power());
      double[] gain = gainAt(doppler, n * 37_123.0);
      moving[n] = Math.hypot(gain[0], gain[1]);
    }
    double onePercentLevel = 1.63 / Math.sqrt(block.length);
    assertThat(distanceFromRayleigh(block)).isLessThan(onePercentLevel);
    assertThat(distanceFromRayleigh(moving)).isLessThan(onePercentLevel);
  }

  @Test
  void ricianFactorIsSteadyOverScatteredPower() {
    DelayProfile flat = DelayProfile.rays(0);
    Fading doppler = flat.doppler(random, 5, 1e-3);
    int draws = 10_000;
    for (boolean block : new boolean[] {true, false}) {
      double mean = 0;
      double power = 0;
      for (int n = 0; n < draws; n++) {
        double[] gain = gainAt(block ? flat.draw(random, 5) : doppler, n * 333.0);
        mean += gain[0] / draws;
        power += (square(gain[0]) + square(gain[1])) / draws;
      }
      assertThat(power).isCloseTo(1, within(0.03));
      assertThat(mean * mean / (power - mean * mean)).isCloseTo(5, within(0.3));
    }
  }

  @Test
  void dopplerAutocorrelationFollowsBesselJ0() {
    double doppler = 1e-3;
    Fading fading = DelayProfile.rays(0).doppler(random, 0, doppler);
    double[][] gains = new double[30_000][];
    int stride = 70;
    for (int n = 0; n < gains.length; n++) {
      gains[n] = gainAt(fading, (double) n * stride);
    }
    for (int lag = 0; lag <= 30; lag += 2) {
      double real = 0;
      double imaginary = 0;
      for (int n = lag; n < gains.length; n++) {
        real += gains[n][0] * gains[n - lag][0] + gains[n][1] * gains[n - lag][1];
        imaginary += gains[n][1] * gains[n - lag][0] - gains[n][0] * gains[n - lag][1];
      }
      double expected = BesselJ.value(0, 2 * Math.PI * doppler * lag * stride);
      assertThat(real / gains.length).isCloseTo(expected, within(0.02));
      assertThat(imaginary / gains.length).isCloseTo(0, within(0.02));
    }
  }

  @Test
  void dopplerGainDependsOnTheTimeAloneNotOnEarlierCalls() {
    Fading fading = DelayProfile.rays(0).doppler(random, 0, 1e-3);
    double[] jumped = gainAt(fading, 5000);
    for (int sample = 0; sample < 5000; sample += 10) {
      gainAt(fading, sample);
    }
    assertThat(gainAt(fading, 5000)).containsExactly(jumped, within(1e-9));
  }

  @Test
  void refusesImpossibleProfiles() {
    assertThatThrownBy(() -> new DelayProfile(new double[2], new double[1]))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("2 path delays but 1 powers");
    assertThatThrownBy(DelayProfile::rays).hasMessageContaining("1 to 64 paths");
    assertThatThrownBy(() -> DelayProfile.rays(Double.NaN)).hasMessageContaining("finite");
  }

  private static double distanceFromRayleigh(double[] amplitudes) {
    WeibullDistribution rayleigh = new WeibullDistribution(2, 1);
    Arrays.sort(amplitudes);
    double distance = 0;
    for (int n = 0; n < amplitudes.length; n++) {
      double step = rayleigh.cumulativeProbability(amplitudes[n]) * amplitudes.length - n;
      distance = Math.max(distance, Math.max(step, 1 - step) / amplitudes.length);
    }
    return distance;
  }

  private static double[] gainAt(Fading fading, double sample) {
    double[] i = new double[1];
    double[] q = new double[1];
    fading.gainsAt(sample, i, q);
    return new double[] {i[0], q[0]};
  }

  private static double square(double x) {
    return x * x;
  }
}
