package io.coopsdr.phy.channel.internal;

import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Fading;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The fading of one link at a row of antennas. Each antenna's scattered gains are ρ times its
 * neighbour's plus √(1 − ρ²) times a draw of its own, so those k places apart correlate by ρ^k. A
 * line of sight is the same at all of them.
 */
public final class AntennaFading implements Fading {
  private final Fading neighbour;
  private final Fading own;
  private final double correlation;
  private final double steady;
  private final double[] ownI;
  private final double[] ownQ;

  private AntennaFading(Fading neighbour, Fading own, double correlation, double steady) {
    this.neighbour = neighbour;
    this.own = own;
    this.correlation = correlation;
    this.steady = steady;
    ownI = new double[own.pathCount()];
    ownQ = new double[own.pathCount()];
  }

  /**
   * The fading at each antenna, given that at the first, which {@code profile} has drawn with this
   * Rician factor. An infinite one stands for no fading.
   */
  public static List<Fading> beside(
      Fading first,
      int antennas,
      double correlation,
      DelayProfile profile,
      double ricianK,
      RandomGenerator random) {
    List<Fading> all = new ArrayList<>(List.of(first));
    while (all.size() < antennas) {
      if (Double.isInfinite(ricianK)) {
        all.add(first);
      } else {
        Fading own = profile.doppler(random, ricianK, first.dopplerCyclesPerSample());
        double steady = Math.sqrt(profile.power(0) * ricianK / (ricianK + 1));
        all.add(new AntennaFading(all.get(all.size() - 1), own, correlation, steady));
      }
    }
    return all;
  }

  @Override
  public int pathCount() {
    return own.pathCount();
  }

  @Override
  public double delaySamples(int path) {
    return own.delaySamples(path);
  }

  @Override
  public double dopplerCyclesPerSample() {
    return own.dopplerCyclesPerSample();
  }

  @Override
  public void gainsAt(double sample, double[] i, double[] q) {
    neighbour.gainsAt(sample, i, q);
    own.gainsAt(sample, ownI, ownQ);
    double rest = Math.sqrt(1 - correlation * correlation);
    for (int p = 0; p < ownI.length; p++) {
      i[p] = correlation * i[p] + rest * ownI[p];
      q[p] = correlation * q[p] + rest * ownQ[p];
    }
    // Both terms have brought their line of sight, which must count once.
    i[0] += steady * (1 - correlation - rest);
  }
}
