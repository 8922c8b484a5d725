package io.coopsdr.phy.air;

import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Bursts of one frame that are close enough in time and frequency for joint detection. */
record Cluster(BurstLayout layout, List<Burst> bursts) {
  /** How far apart the bursts of a cluster may be. */
  record Tolerance(int spanSamples, double cfoSpreadCyclesPerSample) {
    /** What the code detects exactly. */
    static Tolerance exact(AirCode code) {
      return new Tolerance(code.windowSamples(), code.maxCfoSpreadCyclesPerSample());
    }

    /** Relays on different carriers leak into each other, which cancelling can undo. */
    static Tolerance oneCarrier(AirCode code) {
      return new Tolerance(
          code.windowSamples(), Math.min(1e-3, code.maxCfoSpreadCyclesPerSample()));
    }

    /**
     * A little beyond its limits, the code's error is smaller than the other relay as noise would
     * be.
     */
    static Tolerance stretched(AirCode code) {
      return new Tolerance(
          Math.min(2 * code.windowSamples(), Branch.MAX_SPAN_SAMPLES),
          3 * code.maxCfoSpreadCyclesPerSample());
    }
  }

  /** Splits a frame's bursts, giving the strongest the first choice of company. */
  static List<Cluster> partition(List<Burst> bursts, BurstLayout layout, Tolerance tolerance) {
    List<Cluster> clusters = new ArrayList<>();
    List<Burst> strongestFirst = new ArrayList<>(bursts);
    strongestFirst.sort(Comparator.comparingDouble(burst -> -burst.power));
    for (Burst burst : strongestFirst) {
      if (clusters.stream().noneMatch(cluster -> cluster.admit(burst, tolerance))) {
        clusters.add(new Cluster(layout, new ArrayList<>(List.of(burst))));
      }
    }
    return clusters;
  }

  private boolean admit(Burst burst, Tolerance tolerance) {
    // Paths that overrun the window already are no reason to part relays that add nothing to them.
    double alone = Math.max(spanSamples(), burst.lastPath - burst.firstPath);
    double limit = Math.max(tolerance.spanSamples() + 0.5, alone + 1);
    bursts.add(burst);
    if (spanSamples() <= limit
        && bursts.stream()
            .allMatch(
                other ->
                    Math.abs(other.cfoCyclesPerSample - burst.cfoCyclesPerSample)
                        <= tolerance.cfoSpreadCyclesPerSample())) {
      return true;
    }
    bursts.remove(bursts.size() - 1);
    return false;
  }

  /** From the earliest path to the latest, at whichever end of the frame that is longer. */
  double spanSamples() {
    int last = layout.pieces() - 1;
    return Math.max(latest(0) - earliest(0), latest(last) - earliest(last));
  }

  /** Where a piece begins in the stream on the earliest path. */
  long start(int piece) {
    return bursts.get(0).origin + Math.round(earliest(piece)) + layout.start(piece);
  }

  double power() {
    return bursts.stream().mapToDouble(burst -> burst.power).sum();
  }

  /** The mean offset, weighted by power. */
  double cfoCyclesPerSample() {
    return bursts.stream().mapToDouble(b -> b.power * b.cfoCyclesPerSample).sum() / power();
  }

  private double earliest(int piece) {
    double earliest = Double.POSITIVE_INFINITY;
    for (int n = 0; n < bursts.size(); n++) {
      earliest = Math.min(earliest, delay(bursts.get(n), piece) + bursts.get(n).firstPath);
    }
    return earliest;
  }

  private double latest(int piece) {
    double latest = Double.NEGATIVE_INFINITY;
    for (int n = 0; n < bursts.size(); n++) {
      latest = Math.max(latest, delay(bursts.get(n), piece) + bursts.get(n).lastPath);
    }
    return latest;
  }

  private double delay(Burst burst, int piece) {
    return (double) (burst.origin - bursts.get(0).origin) + burst.drift * layout.age(piece);
  }
}
