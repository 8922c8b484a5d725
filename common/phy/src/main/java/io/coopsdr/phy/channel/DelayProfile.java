package io.coopsdr.phy.channel;

import io.coopsdr.phy.BadInputException;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The delays and mean powers of a channel's paths. The powers sum to one.
 *
 * <p>A Rician factor K gives the first path a steady part that holds K / (K + 1) of that path's
 * power. K = 0 is Rayleigh fading.
 */
public final class DelayProfile {
  public static final int MAX_PATHS = 64;

  private final double[] delaysSamples;
  private final double[] powers;

  /** The profiles of 3GPP TS 36.104, annex B.2. */
  public enum Standard {
    /** Extended pedestrian A. */
    EPA,
    /** Extended vehicular A. */
    EVA,
    /** Extended typical urban. */
    ETU
  }

  /** A custom profile; only the differences between the powers matter. */
  public DelayProfile(double[] delaysSamples, double[] powersDb) {
    if (delaysSamples.length != powersDb.length) {
      throw new BadInputException(
          delaysSamples.length + " path delays but " + powersDb.length + " powers; give one each");
    }
    if (powersDb.length == 0 || powersDb.length > MAX_PATHS) {
      throw new BadInputException(
          "a channel has 1 to " + MAX_PATHS + " paths, not " + powersDb.length);
    }
    double[] linear = Arrays.stream(powersDb).map(db -> Math.pow(10, db / 10)).toArray();
    double total = Arrays.stream(linear).sum();
    if (!(total > 0) || !Double.isFinite(total + Arrays.stream(delaysSamples).sum())) {
      throw new BadInputException("path delays and powers must be finite numbers");
    }
    this.delaysSamples = delaysSamples.clone();
    this.powers = Arrays.stream(linear).map(power -> power / total).toArray();
  }

  /** Paths of equal power; {@code rays(0)} is a flat channel. */
  public static DelayProfile rays(double... delaysSamples) {
    return new DelayProfile(delaysSamples, new double[delaysSamples.length]);
  }

  /** A standard profile at a sample rate. */
  public static DelayProfile of(Standard standard, double sampleRateHz) {
    double[][] delaysNsAndPowersDb =
        switch (standard) {
          case EPA ->
              new double[][] {{0, 30, 70, 90, 110, 190, 410}, {0, -1, -2, -3, -8, -17.2, -20.8}};
          case EVA ->
              new double[][] {
                {0, 30, 150, 310, 370, 710, 1090, 1730, 2510},
                {0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9}
              };
          case ETU ->
              new double[][] {
                {0, 50, 120, 200, 230, 500, 1600, 2300, 5000}, {-1, -1, -1, 0, 0, 0, -3, -5, -7}
              };
        };
    return new DelayProfile(
        Arrays.stream(delaysNsAndPowersDb[0]).map(ns -> ns * 1e-9 * sampleRateHz).toArray(),
        delaysNsAndPowersDb[1]);
  }

  public int pathCount() {
    return powers.length;
  }

  public double delaySamples(int path) {
    return delaysSamples[path];
  }

  /** A path's share of the mean power. */
  public double power(int path) {
    return powers[path];
  }

  /** An independent Rayleigh draw: block fading. */
  public Paths draw(RandomGenerator random) {
    return draw(random, 0);
  }

  /** An independent draw with a Rician factor (a ratio, not in dB). */
  public Paths draw(RandomGenerator random, double ricianK) {
    double[] i = new double[pathCount()];
    double[] q = new double[pathCount()];
    for (int p = 0; p < pathCount(); p++) {
      double deviation = Math.sqrt(scatteredPower(p, ricianK) / 2);
      i[p] = deviation * random.nextGaussian();
      q[p] = deviation * random.nextGaussian();
    }
    i[0] += steadyAmplitude(ricianK);
    return new Paths(delaysSamples, i, q);
  }

  /** Gains that vary with the classical Doppler spectrum. The result is for one thread. */
  public Fading doppler(RandomGenerator random, double ricianK, double dopplerCyclesPerSample) {
    return dopplerCyclesPerSample == 0
        ? draw(random, ricianK)
        : new DopplerFading(this, ricianK, Math.abs(dopplerCyclesPerSample), random);
  }

  /** No fading: every path has its mean power and phase zero. */
  public Paths steady() {
    return new Paths(
        delaysSamples, Arrays.stream(powers).map(Math::sqrt).toArray(), new double[pathCount()]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof DelayProfile profile
        && Arrays.equals(delaysSamples, profile.delaysSamples)
        && Arrays.equals(powers, profile.powers);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(delaysSamples) + Arrays.hashCode(powers);
  }

  double scatteredPower(int path, double ricianK) {
    return path == 0 ? powers[0] / (ricianK + 1) : powers[path];
  }

  double steadyAmplitude(double ricianK) {
    return Math.sqrt(powers[0] - scatteredPower(0, ricianK));
  }
}
