package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The modified Saleh-Valenzuela models of IEEE 802.15.3a. Clusters and the rays in them arrive as
 * Poisson processes and decay exponentially; amplitudes are real, log-normal and of either sign.
 */
public enum UwbChannel {
  /** Line of sight, 0 to 4 m. */
  CM1(0.0233, 2.5, 7.1, 4.3),
  /** No line of sight, 0 to 4 m. */
  CM2(0.4, 0.5, 5.5, 6.7),
  /** No line of sight, 4 to 10 m. */
  CM3(0.0667, 2.1, 14, 7.9),
  /** Extreme multipath, with an RMS delay spread of 25 ns. */
  CM4(0.0667, 2.1, 24, 12);

  private static final double NEPERS_PER_DB = Math.log(10) / 20;

  /** The spread of a cluster's level, and again of each ray's. */
  private static final double FADING_NEPERS = 4.8 / Math.sqrt(2) * NEPERS_PER_DB;

  private static final double SHADOWING_NEPERS = 3 * NEPERS_PER_DB;

  /** Arrivals end after this many decay times. */
  private static final double HORIZON = 10;

  private static final int PULSE_HALF_WIDTH = 8;

  private final double clustersPerNs;
  private final double raysPerNs;
  private final double clusterDecayNs;
  private final double rayDecayNs;

  UwbChannel(double clustersPerNs, double raysPerNs, double clusterDecayNs, double rayDecayNs) {
    this.clustersPerNs = clustersPerNs;
    this.raysPerNs = raysPerNs;
    this.clusterDecayNs = clusterDecayNs;
    this.rayDecayNs = rayDecayNs;
  }

  /**
   * One realisation: real passband rays whose delays count from the first, with unit energy times a
   * log-normal shadowing of 3 dB.
   */
  public Paths draw(RandomGenerator random, double sampleRateHz) {
    double firstNs;
    do {
      firstNs = this == CM1 ? 0 : random.nextExponential() / clustersPerNs;
    } while (firstNs >= HORIZON * clusterDecayNs);
    double[] delays = new double[512];
    double[] gains = new double[delays.length];
    int count = 0;
    double energy = 0;
    for (double clusterNs = firstNs;
        clusterNs < HORIZON * clusterDecayNs;
        clusterNs += random.nextExponential() / clustersPerNs) {
      double clusterLevel = FADING_NEPERS * random.nextGaussian() - clusterNs / clusterDecayNs / 2;
      for (double rayNs = 0;
          rayNs < HORIZON * rayDecayNs;
          rayNs += random.nextExponential() / raysPerNs) {
        if (count == delays.length) {
          delays = Arrays.copyOf(delays, 2 * count);
          gains = Arrays.copyOf(gains, 2 * count);
        }
        double gain =
            Math.exp(clusterLevel + FADING_NEPERS * random.nextGaussian() - rayNs / rayDecayNs / 2);
        delays[count] = (clusterNs - firstNs + rayNs) * 1e-9 * sampleRateHz;
        gains[count++] = random.nextBoolean() ? gain : -gain;
        energy += gain * gain;
      }
    }
    return new Paths(Arrays.copyOf(delays, count), Arrays.copyOf(gains, count), new double[count])
        .scaled(Math.exp(SHADOWING_NEPERS * random.nextGaussian()) / Math.sqrt(energy));
  }

  /**
   * The first taps of a realisation at complex baseband: each ray is turned by its carrier phase
   * and limited to the band that the sample rate spans. A carrier of 0 gives the real response.
   */
  public static IqBuffer sample(Paths rays, double carrierCyclesPerSample, int tapCount) {
    IqBuffer taps = new IqBuffer(tapCount);
    for (int ray = 0; ray < rays.pathCount(); ray++) {
      double delay = rays.delaySamples(ray);
      int first = Math.max(0, (int) Math.ceil(delay) - PULSE_HALF_WIDTH);
      int end = Math.min(tapCount, (int) delay + PULSE_HALF_WIDTH + 1);
      if (first >= end) {
        continue;
      }
      double phase = -2 * Math.PI * carrierCyclesPerSample * delay;
      double i = rays.gainI(ray) * Math.cos(phase);
      double q = rays.gainI(ray) * Math.sin(phase);
      // A sinc under a parabolic window; from tap to tap its sine only changes sign.
      double sine = Math.sin(Math.PI * (first - delay)) / Math.PI;
      for (int n = first; n < end; n++, sine = -sine) {
        double t = n - delay;
        double window = 1 - t * t / (PULSE_HALF_WIDTH * PULSE_HALF_WIDTH);
        double pulse = Math.abs(t) < 1e-6 ? 1 : window * sine / t;
        taps.i()[n] += (float) (i * pulse);
        taps.q()[n] += (float) (q * pulse);
      }
    }
    return taps;
  }
}
