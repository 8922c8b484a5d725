package io.coopsdr.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.lab.ErrorRate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class ThresholdTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Points 4 dB apart, each of 40 errors or 4000 frames, until one is surely below 1%. */
  private List<Threshold.Sample> measure(DoubleUnaryOperator rateAtSnr) {
    List<Threshold.Sample> curve = new ArrayList<>();
    for (int snrDb = 2;
        curve.isEmpty() || curve.get(curve.size() - 1).rate().high() > 0.01;
        snrDb += 4) {
      double rate = rateAtSnr.applyAsDouble(Math.pow(10, snrDb / 10.0));
      int errors = 0, frames = 0;
      for (; errors < 40 && frames < 4000; frames++) {
        errors += random.nextDouble() < rate ? 1 : 0;
      }
      curve.add(sample(snrDb, errors, frames));
    }
    return curve;
  }

  private static Threshold.Sample sample(double snrDb, int errors, int frames) {
    return new Threshold.Sample(snrDb, ErrorRate.independent(errors, frames));
  }

  /** Outage on one and on two Rayleigh links reaches 1% at 1/0.01005 and at 2/0.14855. */
  @Test
  void intervalsHoldTheGainThatOutageTheoryGives() {
    double gainDb = 10 * Math.log10(0.14855 / 2 / 0.01005), width = 0;
    int held = 0, trials = 300;
    for (int n = 0; n < trials; n++) {
      Estimate one = Threshold.of(measure(snr -> 1 - Math.exp(-1.3 / snr)), 0.01).orElseThrow();
      Estimate two =
          Threshold.of(measure(snr -> 1 - Math.exp(-2.6 / snr) * (1 + 2.6 / snr)), 0.01)
              .orElseThrow();
      Estimate gain = one.minus(two);
      held += gain.low() <= gainDb && gainDb <= gain.high() ? 1 : 0;
      width += (gain.high() - gain.low()) / trials;
    }
    assertThat(held).isGreaterThan(trials * 93 / 100);
    assertThat(width).isLessThan(4);
  }

  @Test
  void aWaterfallBetweenTwoFarPointsIsNotPlacedMoreSurelyThanItIsKnown() {
    // Q((snr - 5) / 2) is 10% at 7.56 dB, and a straight line on the log scale says 4.5.
    List<Threshold.Sample> curve = new ArrayList<>();
    for (int snrDb : new int[] {0, 10}) {
      curve.add(sample(snrDb, (int) (5000 * Erf.erfc((snrDb - 5) / 2.0 / Math.sqrt(2))), 10_000));
    }
    Estimate needed = Threshold.of(curve, 0.1).orElseThrow();
    assertThat(needed.value()).isCloseTo(4.5, within(0.1));
    assertThat(needed.high()).isBetween(7.56, 8.0);
  }

  @Test
  void aCrossingThatTheCountsLeaveOpenIsWithheld() {
    assertThat(Threshold.of(List.of(sample(10, 20, 200), sample(14, 1, 200)), 0.01)).isEmpty();
    assertThat(Threshold.of(List.of(sample(10, 3, 200), sample(14, 1, 2000)), 0.01)).isEmpty();
    assertThat(Threshold.of(List.of(sample(10, 200, 2000), sample(14, 0, 2000)), 0.01)).isEmpty();
  }
}
