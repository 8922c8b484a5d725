package io.coopsdr.lab.internal;

import io.coopsdr.lab.ErrorRate;
import java.util.List;
import java.util.OptionalDouble;

/** The SNR at which a curve first falls through an error rate. */
public final class Threshold {
  /** A point of a curve. */
  public record Sample(double snrDb, double rate) {}

  private Threshold() {}

  /** Interpolates on a logarithmic scale between two neighbours that both have errors. */
  public static OptionalDouble of(List<Sample> curve, double target) {
    for (int n = 1; n < curve.size(); n++) {
      Sample above = curve.get(n - 1), below = curve.get(n);
      if (above.rate > target && below.rate <= target && below.rate > 0) {
        return OptionalDouble.of(
            ErrorRate.crossing(above.snrDb, above.rate, below.snrDb, below.rate, target));
      }
    }
    return OptionalDouble.empty();
  }
}
