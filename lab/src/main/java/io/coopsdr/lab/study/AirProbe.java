package io.coopsdr.lab.study;

import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.Link;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.StoppingRule;
import io.coopsdr.lab.Sweep;
import io.coopsdr.lab.Tally;
import io.coopsdr.lab.internal.Estimate;
import io.coopsdr.lab.internal.Threshold;
import io.coopsdr.phy.scheme.Figure.Metric;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs {@code sim --air} at one SNR, or finds the SNR of a given frame error rate.
 *
 * @param errors frames in error that a point needs; the statistical error is about 1/√errors
 */
public record AirProbe(Simulation simulation, long seed, int errors) {
  private static final double LOWEST_SNR_DB = -4;
  private static final double HIGHEST_SNR_DB = 45;
  private static final int FEWEST_ERRORS = 4;

  /** The share of frames in error, after {@code errors} of them or {@code maxFrames}. */
  double frameErrorRate(Scheme scheme, String arguments, double snrDb, long maxFrames) {
    return rate(scheme, arguments, snrDb, maxFrames).value();
  }

  private ErrorRate rate(Scheme scheme, String arguments, double snrDb, long maxFrames) {
    Link link = Link.parse(scheme, true, arguments);
    Sweep sweep = new Sweep(link, List.of(snrDb), seed, new StoppingRule(errors, maxFrames), 0);
    Tally tally =
        simulation.run(List.of(sweep), new Simulation.Listener() {}).get(0).get(0).tally();
    return tally.rate(Metric.FER);
  }

  /** The value of {@link #threshold}, for a study that only needs a place to work at. */
  double thresholdDb(Scheme scheme, String arguments, double target, double stepDb) {
    return threshold(scheme, arguments, target, stepDb).value();
  }

  /**
   * The SNR at which the rate falls to {@code target}; all NaN if it never surely does. The walk
   * starts low, where points are cheap, and ends at a point whose whole interval is below.
   *
   * @param stepDb the shortest step; smaller for steep curves
   */
  Estimate threshold(Scheme scheme, String arguments, double target, double stepDb) {
    // Fewer frames than four errors' worth could never be surely below the target.
    long maxFrames = (long) (Math.max(errors, FEWEST_ERRORS) / target);
    List<Threshold.Sample> walk = new ArrayList<>();
    for (double snrDb = LOWEST_SNR_DB; snrDb <= HIGHEST_SNR_DB; ) {
      ErrorRate rate = rate(scheme, arguments, snrDb, maxFrames);
      double value = Math.max(rate.value(), 0.5 / maxFrames);
      walk.add(new Threshold.Sample(snrDb, new ErrorRate(value, rate.low(), rate.high())));
      if (rate.high() <= target) {
        break;
      }
      snrDb += stepDb * Math.max(1, Math.floor(Math.log10(value / target) * 1.5));
    }
    return Threshold.of(walk, target).orElse(new Estimate(Double.NaN, Double.NaN, Double.NaN));
  }
}
