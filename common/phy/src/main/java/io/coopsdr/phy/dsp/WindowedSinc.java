package io.coopsdr.phy.dsp;

/** Kaiser-windowed sinc pulses, for fractional delays and low-pass filters. For design time. */
public final class WindowedSinc {
  /** The window shape that gives about 70 dB of stop-band rejection. */
  public static final double BETA_70_DB = 6.8;

  private WindowedSinc() {}

  /**
   * The pulse sinc(t) w(t / halfWidth), which is zero from ±halfWidth on. A low-pass filter of
   * two-sided bandwidth B cycles per sample has the taps B · value(B n, B · half its length, beta).
   */
  public static double value(double t, double halfWidth, double beta) {
    double u = t / halfWidth;
    if (Math.abs(u) >= 1) {
      return 0;
    }
    double sinc = t == 0 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t);
    return sinc * besselI0(beta * Math.sqrt(1 - u * u)) / besselI0(beta);
  }

  /**
   * Fills {@code taps} with a filter for {@link Fir} that delays by {@code delaySamples}, which
   * should lie within half a sample of (taps.length - 1) / 2. With 32 taps the error stays near -70
   * dB up to ±0.43 cycles per sample; with 16 taps, up to ±0.36.
   */
  public static void fractionalDelay(double delaySamples, float[] taps) {
    for (int l = 0; l < taps.length; l++) {
      taps[l] = (float) value(l - delaySamples, taps.length / 2.0, BETA_70_DB);
    }
  }

  /** I0(x) = Σ ((x/2)^k / k!)². */
  private static double besselI0(double x) {
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
