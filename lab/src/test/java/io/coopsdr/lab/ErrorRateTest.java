package io.coopsdr.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.util.SplittableRandom;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.Test;

class ErrorRateTest {
  @Test
  void frameIntervalLeavesAboutTheRightBinomialTails() {
    ErrorRate rate = ErrorRate.independent(100, 5000);
    assertThat(new BinomialDistribution(5000, rate.high()).cumulativeProbability(100))
        .isCloseTo(0.025, within(0.005));
    assertThat(new BinomialDistribution(5000, rate.low()).cumulativeProbability(99))
        .isCloseTo(0.975, within(0.007));
  }

  /** One frame in ten loses 1 to 99 of its 1000 bits, so the true rate is 0.005. */
  @Test
  void intervalsCoverTheTrueRateOfBurstsWhereBinomialOnesDoNot() {
    SplittableRandom random = new SplittableRandom(1);
    int covered = 0, coveredByBinomial = 0;
    for (int run = 0; run < 2000; run++) {
      ErrorCounts counts = new ErrorCounts();
      for (int frame = 0; frame < 300; frame++) {
        counts.addFrame(1000, random.nextInt(10) == 0 ? random.nextInt(1, 100) : 0, 1, 0);
      }
      covered += covers(Tally.of(counts).rate(Metric.BER)) ? 1 : 0;
      coveredByBinomial += covers(ErrorRate.independent(counts.bitErrors(), counts.bits())) ? 1 : 0;
    }
    assertThat(covered / 2000.0).isBetween(0.935, 0.965);
    assertThat(coveredByBinomial / 2000.0).isLessThan(0.3);
  }

  @Test
  void withoutErrorsBitsAreNoSaferThanFrames() {
    Tally tally = new Tally(1000, 0, 64_000, 0, 0, 32_000, 0, 0);
    assertThat(tally.rate(Metric.BER)).isEqualTo(tally.rate(Metric.FER));
    assertThat(tally.rate(Metric.BER).low()).isZero();
    assertThat(tally.rate(Metric.BER).high()).isBetween(3e-3, 4e-3);
  }

  private static boolean covers(ErrorRate rate) {
    return rate.low() <= 0.005 && 0.005 <= rate.high();
  }
}
