package io.coopsdr.lab;

/** A measured error rate and the ends of its 95% interval. */
public record ErrorRate(double value, double low, double high) {
  /** The 97.5th percentile of the normal distribution. */
  private static final double Z = 1.959964;

  /** The rate of errors that strike independently, such as frames over new channel draws. */
  public static ErrorRate independent(long errors, long trials) {
    return wilson((double) errors / Math.max(trials, 1), (double) trials);
  }

  /**
   * The rate of errors that come in bursts, a burst being one frame's. The spread of the errors per
   * frame gives the rate's variance v, and with it the number of independent trials that the run is
   * worth: p (1 - p) / v. With no spread to go by, each frame counts as one trial.
   *
   * @param squares the sum over frames of the squared number of errors
   */
  static ErrorRate inBursts(long frames, long trials, long errors, long squares) {
    double p = (double) errors / Math.max(trials, 1);
    double spread = squares - (double) errors * errors / frames;
    if (!(spread > 0)) {
      return wilson(p, (double) frames);
    }
    double variance = spread * frames / (frames - 1) / ((double) trials * trials);
    return wilson(p, Math.min((double) trials, p * (1 - p) / variance));
  }

  /** Where a falling curve meets {@code target} between two points, on a logarithmic scale. */
  public static double crossing(double x0, double rate0, double x1, double rate1, double target) {
    return x0 + (x1 - x0) * Math.log(rate0 / target) / Math.log(rate0 / rate1);
  }

  private static ErrorRate wilson(double p, double trials) {
    double centre = trials * p + Z * Z / 2;
    double reach = Z * Math.sqrt(trials * p * (1 - p) + Z * Z / 4);
    double total = trials + Z * Z;
    return new ErrorRate(
        p, p == 0 ? 0 : (centre - reach) / total, p == 1 ? 1 : (centre + reach) / total);
  }
}
