package io.coopsdr.lab.study;

import io.coopsdr.lab.Link;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.StoppingRule;
import io.coopsdr.lab.Sweep;
import io.coopsdr.lab.Tally;
import io.coopsdr.lab.internal.Threshold;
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

  /** The share of frames in error, after {@code errors} of them or {@code maxFrames}. */
  double frameErrorRate(Scheme scheme, String arguments, double snrDb, long maxFrames) {
    Link link = Link.parse(scheme, true, arguments);
    Sweep sweep = new Sweep(link, List.of(snrDb), seed, new StoppingRule(errors, maxFrames), 0);
    Tally tally =
        simulation.run(List.of(sweep), new Simulation.Listener() {}).get(0).get(0).tally();
    return (double) tally.frameErrors() / tally.frames();
  }

  /**
   * The SNR at which the rate falls to {@code target}, interpolated on a logarithmic scale between
   * the two points around it; NaN if it never does. The walk starts low, where points are cheap.
   *
   * @param stepDb the shortest step; smaller for steep curves
   */
  double thresholdDb(Scheme scheme, String arguments, double target, double stepDb) {
    long maxFrames = (long) (errors / target);
    List<Threshold.Sample> walk = new ArrayList<>();
    for (double snrDb = LOWEST_SNR_DB; snrDb <= HIGHEST_SNR_DB; ) {
      double rate = Math.max(frameErrorRate(scheme, arguments, snrDb, maxFrames), 0.5 / maxFrames);
      walk.add(new Threshold.Sample(snrDb, rate));
      if (rate <= target) {
        break;
      }
      snrDb += stepDb * Math.max(1, Math.floor(Math.log10(rate / target) * 1.5));
    }
    return Threshold.of(walk, target).orElse(Double.NaN);
  }
}
