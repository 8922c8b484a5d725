package io.coopsdr.radio.internal.soapy;

/**
 * Where a stream stands on the air, as a function of the host's time. Samples arrive late but never
 * early, so it follows the earliest arrivals. One thread observes, and any may ask.
 */
final class HostClock {
  /** Host seconds to a radio's second: 1, except for simulated radios that run in slow motion. */
  private static final String SLOWDOWN_PROPERTY = "coopsdr.soapy.slowdown";

  /** How fast the estimate may fall: above any crystal's error. */
  private static final double LEAK = 200e-6;

  /** A stream that stays this far behind for this long has lost samples, and is not just late. */
  private static final double LAG_SECONDS = 0.002;

  private static final double LAG_LASTS_SECONDS = 0.3;

  private final double rateHz;
  private final double slowdown = slowdown();
  private final long startNanos = System.nanoTime();

  /** The stream's index at {@link #startNanos}. */
  private volatile double origin = Double.NEGATIVE_INFINITY;

  private double observedAt;
  private double laggingSince = Double.POSITIVE_INFINITY;
  private double leastLag = Double.POSITIVE_INFINITY;

  HostClock(double rateHz) {
    this.rateHz = rateHz;
  }

  static double slowdown() {
    return Math.max(1, Double.parseDouble(System.getProperty(SLOWDOWN_PROPERTY, "1")));
  }

  /** The samples that have passed since this clock was made. */
  double elapsed() {
    return (System.nanoTime() - startNanos) * 1e-9 * rateHz / slowdown;
  }

  /** The index that is on the air; negative infinity before the first observation. */
  double now() {
    return origin + elapsed();
  }

  long nanosUntil(double index) {
    return (long) ((index - now()) / rateHz * slowdown * 1e9);
  }

  /**
   * Notes that the samples before {@code end} have just arrived.
   *
   * @return by how many samples the stream has fallen behind for good; mostly 0
   */
  long observe(long end) {
    double elapsed = elapsed();
    double aged = origin - LEAK * (elapsed - observedAt);
    origin = Math.max(end - elapsed, aged);
    observedAt = elapsed;
    leastLag = Math.min(leastLag, origin + elapsed - end);
    boolean lags = leastLag >= LAG_SECONDS * rateHz;
    // Counted from the first late arrival, since a pause of the host is followed by a backlog.
    laggingSince = Math.min(laggingSince, elapsed);
    if (lags && elapsed - laggingSince < LAG_LASTS_SECONDS * rateHz) {
      return 0;
    }
    long lost = lags ? (long) leastLag : 0;
    leastLag = Double.POSITIVE_INFINITY;
    laggingSince = Double.POSITIVE_INFINITY;
    return lost;
  }

  /** Says that the stream's indices will not make up for a lag. */
  void setBack(long samples) {
    double earlier = origin - samples;
    origin = earlier;
  }
}
