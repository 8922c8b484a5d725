package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Bursts of one frame on one antenna that are close enough in time and frequency for joint
 * detection.
 */
record Cluster(BurstLayout layout, List<BurstChannel> links) {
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
  static List<Cluster> partition(List<BurstChannel> links, Tolerance tolerance) {
    List<Cluster> clusters = new ArrayList<>();
    List<BurstChannel> strongestFirst = new ArrayList<>(links);
    strongestFirst.sort(Comparator.comparingDouble(link -> -link.profile().power()));
    for (BurstChannel link : strongestFirst) {
      if (clusters.stream().noneMatch(cluster -> cluster.admit(link, tolerance))) {
        clusters.add(new Cluster(link.layout(), new ArrayList<>(List.of(link))));
      }
    }
    return clusters;
  }

  private boolean admit(BurstChannel link, Tolerance tolerance) {
    Burst burst = link.burst();
    // Paths that overrun the window already are no reason to part relays that add nothing to them.
    double alone = Math.max(spanSamples(), link.profile().lastPath() - link.profile().firstPath());
    double limit = Math.max(tolerance.spanSamples() + 0.5, alone + 1);
    links.add(link);
    if (burst.antenna() == residual().antenna()
        && spanSamples() <= limit
        && links.stream()
            .allMatch(
                other ->
                    Math.abs(other.burst().cfoCyclesPerSample() - burst.cfoCyclesPerSample())
                        <= tolerance.cfoSpreadCyclesPerSample())) {
      return true;
    }
    links.remove(links.size() - 1);
    return false;
  }

  boolean isSliced() {
    return links.get(0).isSliced();
  }

  Residual residual() {
    return burst(0).residual();
  }

  Burst burst(int index) {
    return links.get(index).burst();
  }

  /** From the earliest path to the latest, at whichever end of the frame that is longer. */
  double spanSamples() {
    int last = layout.pieces() - 1;
    return Math.max(latest(0) - earliest(0), latest(last) - earliest(last));
  }

  /** Where a piece begins in the stream on the earliest path. */
  long start(int piece) {
    return burst(0).origin() + Math.round(earliest(piece)) + layout.start(piece);
  }

  double power() {
    return links.stream().mapToDouble(link -> link.profile().power()).sum();
  }

  /** The mean offset, weighted by power. */
  double cfoCyclesPerSample() {
    return links.stream()
            .mapToDouble(link -> link.profile().power() * link.burst().cfoCyclesPerSample())
            .sum()
        / power();
  }

  private double earliest(int piece) {
    double earliest = Double.POSITIVE_INFINITY;
    for (int n = 0; n < links.size(); n++) {
      earliest = Math.min(earliest, delay(n, piece) + links.get(n).profile().firstPath());
    }
    return earliest;
  }

  private double latest(int piece) {
    double latest = Double.NEGATIVE_INFINITY;
    for (int n = 0; n < links.size(); n++) {
      latest = Math.max(latest, delay(n, piece) + links.get(n).profile().lastPath());
    }
    return latest;
  }

  private double delay(int index, int piece) {
    return (double) (burst(index).origin() - burst(0).origin())
        + links.get(index).drift() * layout.age(piece);
  }
}
