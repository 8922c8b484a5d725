package io.coopsdr.phy.stfbc;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * Chooses γ. The determinant of equation (16) splits into one factor for the even tones and an
 * equal one for the odd: that of the channel's correlation at tones 0, γ, ..., (L − 1)γ.
 */
final class Spacing {
  /** Keeps a singular correlation comparable, as it would be at an SNR of 40 dB. */
  private static final double LOADING = 1e-4;

  private Spacing() {}

  /** The γ of greatest coding advantage for equal-power paths at these delays. */
  static int forProfile(double[] delaysSamples, int subcarriers, int pairs) {
    return best(
        subcarriers, pairs, spacing -> logDeterminant(delaysSamples, subcarriers, pairs, spacing));
  }

  /**
   * The γ for an unknown profile: the best mean coding advantage, in dB, over channels of L evenly
   * spaced paths whose spread is any whole number of samples up to the prefix.
   */
  static int blind(int prefixSamples, int subcarriers, int pairs) {
    return best(
        subcarriers,
        pairs,
        spacing -> {
          double sum = 0;
          double[] delays = new double[pairs];
          for (int spread = 1; spread <= prefixSamples; spread++) {
            double step = (double) spread / Math.max(1, pairs - 1);
            Arrays.setAll(delays, path -> path * step);
            sum += logDeterminant(delays, subcarriers, pairs, spacing);
          }
          return sum;
        });
  }

  /** Of equals, the smallest, which leaves the smallest remainder group. */
  private static int best(int subcarriers, int pairs, IntToDoubleFunction merit) {
    int best = 2;
    double bestMerit = Double.NEGATIVE_INFINITY;
    for (int spacing = 2; spacing <= StfbcLayout.widestSpacing(subcarriers, pairs); spacing += 2) {
      double value = merit.applyAsDouble(spacing);
      if (value > bestMerit + 1e-9) {
        best = spacing;
        bestMerit = value;
      }
    }
    return best;
  }

  /**
   * Of the correlation in real form, [Re −Im; Im Re], whose determinant is the complex one's
   * square.
   */
  private static double logDeterminant(double[] delays, int subcarriers, int pairs, int spacing) {
    RealMatrix correlation = new Array2DRowRealMatrix(2 * pairs, 2 * pairs);
    for (int lag = 1 - pairs; lag < pairs; lag++) {
      double re = lag == 0 ? LOADING : 0;
      double im = 0;
      for (double delay : delays) {
        double phase = -2 * Math.PI * lag * spacing * delay / subcarriers;
        re += Math.cos(phase) / delays.length;
        im += Math.sin(phase) / delays.length;
      }
      for (int a = Math.max(0, lag); a < Math.min(pairs, pairs + lag); a++) {
        int b = a - lag;
        correlation.setEntry(a, b, re);
        correlation.setEntry(a + pairs, b + pairs, re);
        correlation.setEntry(a, b + pairs, -im);
        correlation.setEntry(a + pairs, b, im);
      }
    }
    return Math.log(new LUDecomposition(correlation).getDeterminant());
  }
}
