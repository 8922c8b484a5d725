package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * A Kalman filter for the value and the slope in time of each of a channel's {@link Polynomials}
 * terms. All terms see the same noise, so they share one covariance. Variances are in units of the
 * channel's mean power, and a step is one symbol.
 */
final class TermFilter {
  /**
   * The variances by which a slope may wander in a step, from a still term to one that turns at
   * some 2 kHz at 2 MS/s. Each filter is 2.3 times as quick as the one before.
   */
  static final double[] AGILITIES = {1e-8, 3e-6, 1e-4, 3e-3, 0.1, 3};

  /** A slope lasts for about this many symbols, which gives its variance at the start. */
  private static final double SLOPE_SYMBOLS = 30;

  private static final double UNKNOWN_VARIANCE = 1e4;

  private final IqBuffer value = new IqBuffer(SIZE);
  private final IqBuffer slope = new IqBuffer(SIZE);
  private double agility;
  private double valueVariance;
  private double covariance;
  private double slopeVariance;

  /** Starts with no knowledge of the values. */
  void start(double newAgility) {
    agility = newAgility;
    value.clear(0, SIZE);
    slope.clear(0, SIZE);
    valueVariance = UNKNOWN_VARIANCE;
    covariance = 0;
    slopeVariance = SLOPE_SYMBOLS * agility;
  }

  /** The terms expected in the next symbol. */
  IqBuffer value() {
    return value;
  }

  /** Takes measured terms and moves on by a symbol. {@code miss} gets measured less expected. */
  void step(IqBuffer measured, double noise, IqBuffer miss) {
    double scale = 1 / (valueVariance + noise);
    float valueGain = (float) (valueVariance * scale), slopeGain = (float) (covariance * scale);
    measured.copyTo(0, miss, 0, SIZE);
    Samples.addScaled(value, 0, -1, 0, miss, 0, SIZE);
    Samples.addScaled(miss, 0, slopeGain, 0, slope, 0, SIZE);
    Samples.addScaled(miss, 0, valueGain, 0, value, 0, SIZE);
    Samples.addScaled(slope, 0, 1, 0, value, 0, SIZE);
    slopeVariance -= covariance * covariance * scale;
    covariance *= noise * scale;
    valueVariance *= noise * scale;
    valueVariance += 2 * covariance + slopeVariance + agility / 3;
    covariance += slopeVariance + agility / 2;
    slopeVariance += agility;
  }

  /**
   * Writes the terms that this filter and one that came the other way expect together: x + P (P +
   * P')⁻¹ (x' − x), where the other's slope and covariance change sign.
   */
  void meet(TermFilter other, IqBuffer out) {
    double s00 = valueVariance + other.valueVariance;
    double s01 = covariance - other.covariance;
    double s11 = slopeVariance + other.slopeVariance;
    double inverse = 1 / (s00 * s11 - s01 * s01);
    float onValue = (float) ((valueVariance * s11 - covariance * s01) * inverse);
    float onSlope = (float) ((covariance * s00 - valueVariance * s01) * inverse);
    Samples.scale(value, 0, 1 - onValue, 0, out, 0, SIZE);
    Samples.addScaled(other.value, 0, onValue, 0, out, 0, SIZE);
    Samples.addScaled(slope, 0, -onSlope, 0, out, 0, SIZE);
    Samples.addScaled(other.slope, 0, -onSlope, 0, out, 0, SIZE);
  }

  void copyTo(TermFilter target) {
    value.copyTo(0, target.value, 0, SIZE);
    slope.copyTo(0, target.slope, 0, SIZE);
    target.agility = agility;
    target.valueVariance = valueVariance;
    target.covariance = covariance;
    target.slopeVariance = slopeVariance;
  }
}
