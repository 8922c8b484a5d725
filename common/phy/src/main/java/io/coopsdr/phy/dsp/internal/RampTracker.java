package io.coopsdr.phy.dsp.internal;

/**
 * A Kalman filter for a quantity that grows at a nearly steady rate, such as a carrier phase or a
 * timing error, with a Rauch-Tung-Striebel smoother over the latest steps.
 */
public final class RampTracker {
  private static final int FIELDS = 5;

  private final double valueNoise;
  private final double rateNoise;
  private final double[] past;
  private int steps;
  private double value;
  private double rate;
  private double valueVariance;
  private double covariance;
  private double rateVariance;

  /**
   * Takes the variances by which the value and the rate wander in a step, and the most steps that
   * are taken between two calls of {@link #smooth}; 0 if it is never called.
   */
  public RampTracker(double valueNoise, double rateNoise, int smoothedSteps) {
    this.valueNoise = valueNoise;
    this.rateNoise = rateNoise;
    past = new double[FIELDS * smoothedSteps];
  }

  /** Starts from a value and a rate of 0, known with these variances {@code age} steps ago. */
  public void start(double initialValueVariance, double initialRateVariance, double age) {
    value = 0;
    rate = 0;
    valueVariance = initialValueVariance + age * (valueNoise + age * initialRateVariance);
    covariance = age * initialRateVariance;
    rateVariance = initialRateVariance;
    steps = 0;
  }

  /** The value expected at the next measurement. */
  public double value() {
    return value;
  }

  /** The growth per step. */
  public double rate() {
    return rate;
  }

  /**
   * Takes a measurement and moves on by a step. The measurement comes in information form, so that
   * a worthless one needs no special case.
   *
   * @param information the reciprocal of the measurement's variance
   * @param weightedError the measurement less {@link #value}, times {@code information}
   * @return the share of the error that went into the value
   */
  public double step(double weightedError, double information) {
    double scale = 1 / (1 + information * valueVariance);
    double gain = information * valueVariance * scale;
    value += valueVariance * scale * weightedError;
    rate += covariance * scale * weightedError;
    rateVariance -= covariance * covariance * information * scale;
    valueVariance *= scale;
    covariance *= scale;
    if (past.length > 0) {
      int at = FIELDS * steps++;
      past[at] = value;
      past[at + 1] = rate;
      past[at + 2] = valueVariance;
      past[at + 3] = covariance;
      past[at + 4] = rateVariance;
    }
    value += rate;
    valueVariance += 2 * covariance + rateVariance + valueNoise;
    covariance += rateVariance;
    rateVariance += rateNoise;
    return gain;
  }

  /** Writes the value at each step since the last call, given all the measurements so far. */
  public void smooth(double[] values) {
    double laterValue = value;
    double laterRate = rate;
    while (steps > 0) {
      int at = FIELDS * --steps;
      double p00 = past[at + 2];
      double p01 = past[at + 3];
      double p11 = past[at + 4];
      // x += P Fᵀ (F P Fᵀ + Q)⁻¹ (x_later − F x), with F = [1 1; 0 1].
      double q00 = p00 + 2 * p01 + p11 + valueNoise;
      double q01 = p01 + p11;
      double q11 = p11 + rateNoise;
      double inverse = 1 / (q00 * q11 - q01 * q01);
      double valueError = laterValue - past[at] - past[at + 1];
      double rateError = laterRate - past[at + 1];
      double u = (q11 * valueError - q01 * rateError) * inverse;
      double v = (q00 * rateError - q01 * valueError) * inverse;
      laterValue = past[at] + (p00 + p01) * u + p01 * v;
      laterRate = past[at + 1] + q01 * u + p11 * v;
      values[steps] = laterValue;
    }
  }
}
