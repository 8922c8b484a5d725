package io.coopsdr.lab.internal;

import io.coopsdr.lab.ErrorRate;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Erf;

/** The SNR at which a curve falls through an error rate, and how well its counts pin that down. */
public final class Threshold {
  /** A point of a curve. */
  public record Sample(double snrDb, ErrorRate rate) {}

  /** A fading curve is nearly straight on the first of these scales, a waterfall on the second. */
  private static final List<DoubleUnaryOperator> SCALES =
      List.of(Math::log, rate -> Erf.erfInv(2 * rate - 1));

  private Threshold() {}

  /**
   * The first crossing, interpolated on a logarithmic scale. Its interval runs from where the
   * points' lower bounds first cross to where their upper bounds last do, on the less favourable
   * scale. It is empty unless the curve is surely above the target at its start and surely below at
   * its end, with errors on both sides of the crossing.
   *
   * @param curve in rising order of SNR
   */
  public static Optional<Estimate> of(List<Sample> curve, double target) {
    int start = 0;
    while (start < curve.size() && curve.get(start).rate.low() <= target) {
      start++;
    }
    int end = curve.size() - 1;
    while (end > start && curve.get(end).rate.high() > target) {
      end--;
    }
    double value = Double.NaN, low = Double.NaN, high = Double.NaN;
    for (int n = start + 1; n <= end; n++) {
      double from = curve.get(n - 1).snrDb, to = curve.get(n).snrDb;
      ErrorRate before = curve.get(n - 1).rate, after = curve.get(n).rate;
      if (Double.isNaN(low) && after.low() <= target) {
        low = crossings(from, before.low(), to, after.low(), target).min().orElseThrow();
      }
      if (Double.isNaN(value) && after.value() <= target) {
        if (after.value() == 0) {
          return Optional.empty();
        }
        value = ErrorRate.crossing(from, before.value(), to, after.value(), target);
      }
      if (before.high() > target && after.high() <= target) {
        high = crossings(from, before.high(), to, after.high(), target).max().orElseThrow();
      }
    }
    return Double.isNaN(value) ? Optional.empty() : Optional.of(new Estimate(value, low, high));
  }

  private static DoubleStream crossings(
      double from, double before, double to, double after, double target) {
    return SCALES.stream()
        .mapToDouble(
            scale -> {
              double start = scale.applyAsDouble(before);
              // A point that lost every frame does not tell where the fall begins.
              return Double.isInfinite(start)
                  ? 1
                  : (start - scale.applyAsDouble(target)) / (start - scale.applyAsDouble(after));
            })
        .map(share -> from + (to - from) * share);
  }
}
