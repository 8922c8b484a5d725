package io.coopsdr.phy.wifi;

/**
 * Tells phase noise from fading. Both make a symbol's common gain miss its prediction, but fading
 * and noise move the amplitude as much as the phase, and an oscillator moves the phase alone.
 */
final class PhaseJitter {
  private static final double RATE = 0.1;

  /** (6°)² a symbol, until the frame shows better. */
  private static final double FIRST_VARIANCE = 0.01;

  private double phaseVariance;
  private double amplitudeVariance;

  void start() {
    phaseVariance = FIRST_VARIANCE;
    amplitudeVariance = FIRST_VARIANCE / 2;
  }

  /** The share to believe of a phase that was measured with this variance. */
  double trust(double variance) {
    return phaseVariance / (phaseVariance + variance);
  }

  /** Learns from a symbol's miss, and returns the share of its phase that is the oscillators'. */
  double update(double radians, double amplitude) {
    phaseVariance += RATE * (radians * radians - phaseVariance);
    amplitudeVariance += RATE * ((amplitude - 1) * (amplitude - 1) - amplitudeVariance);
    return phaseVariance > amplitudeVariance ? 1 - amplitudeVariance / phaseVariance : 0;
  }
}
