package io.coopsdr.node.link.internal;

import java.util.List;

/**
 * Carries each relay's SNR on one hop forward to the turn that it will steer. On its way into a
 * fade the amplitude falls along a straight line, so that is what is extended.
 */
final class Trend {
  private static final double HORIZON_TURNS = 3;
  private static final double SLOPE_GAIN = 0.6;

  private final double[] amplitudes;
  private final double[] slopes;

  Trend(int relays) {
    amplitudes = new double[relays];
    slopes = new double[relays];
  }

  /** Takes a turn's SNRs. */
  void add(List<Double> snrDb) {
    for (int n = 0; n < amplitudes.length; n++) {
      double amplitude = Math.pow(10, snrDb.get(n) / 20);
      boolean heard = amplitude > 0 && amplitudes[n] > 0;
      slopes[n] = heard ? slopes[n] + SLOPE_GAIN * (amplitude - amplitudes[n] - slopes[n]) : 0;
      amplitudes[n] = amplitude;
    }
  }

  /** The amplitude to expect of a relay, counted from 0; none if it is not heard. */
  double expected(int relay) {
    return Math.max(amplitudes[relay] / 10, amplitudes[relay] + HORIZON_TURNS * slopes[relay]);
  }
}
