package io.coopsdr.phy.air.internal.decode;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.PILOT_SAMPLES;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.Channels;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import java.util.List;

/** Estimates the noise and interference that each segment of a cluster suffers. */
final class SegmentNoise {
  /** A reading within this factor of the median is the same noise, and is pooled. */
  private static final double SCATTER = 1.7;

  private static final int MIN_QUIET_SAMPLES = 32;

  /** Under subtracted segments the noise is read in this many parts of each. */
  private static final int PARTS = 16;

  final NoiseSpectrum spectrum = new NoiseSpectrum();

  private double[] powers = new double[0];
  private int parts;
  private int segmentSamples;
  private final IqBuffer change = new IqBuffer(Taps.TAPS);
  private double[] readings = new double[0];
  private double[] sorted = new double[0];

  /**
   * Measures one of a frame's clusters.
   *
   * @param cancelled whether a guess of all segments is subtracted
   */
  void measure(Cluster cluster, List<Cluster> all, boolean cancelled, Channels channels) {
    int segments = cluster.layout().segments();
    segmentSamples = cluster.layout().segmentSamples();
    parts = cancelled ? PARTS : 1;
    if (powers.length < segments * PARTS) {
      powers = new double[segments * PARTS];
      readings = new double[powers.length];
      sorted = new double[powers.length];
    }
    if (cancelled) {
      afterCancelling(cluster);
    } else {
      beforeCancelling(cluster, all);
    }
    boolean alone = true;
    for (int n = 0; n < all.size(); n++) {
      alone &= all.get(n).equals(cluster) || !all.get(n).residual().equals(cluster.residual());
    }
    for (int n = 0; n < segments * parts && alone; n++) {
      powers[n] = channels.noisePower(cluster.residual().antenna(), (float) powers[n]);
    }
    if (cluster.isSliced()) {
      spectrum.measure(cluster, cancelled);
    } else {
      spectrum.flatten();
      addMotion(cluster);
    }
  }

  /** The mean power from sample {@code from} of a segment up to {@code to}. */
  double power(int segment, int from, int to) {
    int first = from * parts / segmentSamples, last = (to - 1) * parts / segmentSamples;
    double sum = 0;
    for (int part = first; part <= last; part++) {
      sum += powers[segment * parts + part];
    }
    return sum / (last - first + 1);
  }

  /** From what is left under the segments, all of which have been subtracted. */
  private void afterCancelling(Cluster cluster) {
    int count = cluster.layout().segments() * PARTS;
    for (int s = 0; s < cluster.layout().segments(); s++) {
      long start = cluster.start(BurstLayout.segmentPiece(s));
      for (int part = 0; part < PARTS; part++) {
        readings[s * PARTS + part] =
            cluster.residual().power(start + part * segmentSamples / PARTS, segmentSamples / PARTS);
      }
    }
    double pooled = pool(count);
    for (int n = 0; n < count; n++) {
      powers[n] =
          readings[n] > pooled / SCATTER && readings[n] < pooled * SCATTER ? pooled : readings[n];
    }
  }

  /** From what is left of the pilot blocks, and from where the other clusters' segments lie. */
  private void beforeCancelling(Cluster cluster, List<Cluster> all) {
    double pooled = readPilots(cluster);
    for (int s = 0; s < cluster.layout().segments(); s++) {
      double local = (readings[s] + readings[s + 1]) / 2;
      double noise = local > pooled / SCATTER && local < pooled * SCATTER ? pooled : local;
      // Pilots that coincide with another relay's pilots do not see its data.
      double interference = interference(cluster, s, all);
      powers[s] = noise < 0.7 * interference ? noise + interference : noise;
    }
  }

  /** Adds what holding a moving channel fixed over a segment leaves unexplained: |Δh|² / 12. */
  private void addMotion(Cluster cluster) {
    for (BurstChannel link : cluster.links()) {
      for (int s = 0; s < cluster.layout().segments(); s++) {
        int after = BurstLayout.pilotPiece(s) * Taps.TAPS;
        link.taps().copyTo(after, change, 0, Taps.TAPS);
        Samples.addScaled(link.taps(), after - 2 * Taps.TAPS, -1, 0, change, 0, Taps.TAPS);
        powers[s] += Samples.energy(change, 0, Taps.TAPS) / 12;
      }
    }
  }

  /** Reads the power before each segment and after the last, and returns the usual one. */
  private double readPilots(Cluster cluster) {
    int count = cluster.layout().segments() + 1;
    // The head of a pilot block holds the echo of the segment before it.
    int quiet = Math.max(PILOT_SAMPLES - 8 - (int) cluster.spanSamples(), MIN_QUIET_SAMPLES) & -16;
    for (int n = 0; n < count; n++) {
      long end = cluster.start(2 * n) + cluster.layout().length(2 * n) - 4;
      int length = n == 0 ? 4 * PILOT_SAMPLES : quiet;
      readings[n] = cluster.residual().power(end - length, length);
    }
    return pool(count);
  }

  /** The mean of the readings that lie near their median. */
  private double pool(int count) {
    System.arraycopy(readings, 0, sorted, 0, count);
    Arrays.sort(sorted, 0, count);
    double median = sorted[count / 2], sum = 0;
    int pooled = 0;
    for (int n = 0; n < count; n++) {
      if (readings[n] >= median / SCATTER && readings[n] <= median * SCATTER) {
        sum += readings[n];
        pooled++;
      }
    }
    return sum / Math.max(pooled, 1);
  }

  private static double interference(Cluster cluster, int segment, List<Cluster> all) {
    BurstLayout layout = cluster.layout();
    long from = cluster.start(BurstLayout.segmentPiece(segment));
    double sum = 0;
    for (int n = 0; n < all.size(); n++) {
      Cluster other = all.get(n);
      long overlap =
          Math.min(from + layout.segmentSamples(), other.start(layout.pieces() - 1))
              - Math.max(from, other.start(1));
      if (overlap > 0 && !other.equals(cluster) && other.residual().equals(cluster.residual())) {
        sum += other.power() * overlap / layout.segmentSamples();
      }
    }
    return sum;
  }
}
