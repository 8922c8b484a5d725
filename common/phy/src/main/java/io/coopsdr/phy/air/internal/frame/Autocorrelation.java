package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * a[d] = Σ x[n + d] conj(x[n]) / N for a known waveform x. Correlating x with what a channel h made
 * of it gives N (a * h), so this is the Gram matrix of every channel estimate.
 */
public final class Autocorrelation {
  /** Lags from -(LAGS - 1) to LAGS - 1 are kept. */
  public static final int LAGS = 48;

  /** Where lag 0 lies in {@link #values}. */
  public static final int ZERO = LAGS - 1;

  public final IqBuffer values = new IqBuffer(2 * LAGS - 1);
  private IqBuffer padded = new IqBuffer(0);

  /** That of noise which fills a band at unit power, on top of white noise of a given power. */
  public static Autocorrelation ofBand(double edgeCyclesPerSample, double floor) {
    Autocorrelation a = new Autocorrelation();
    a.values.i()[ZERO] = (float) (1 + floor);
    for (int d = 1; d < LAGS; d++) {
      double angle = 2 * Math.PI * edgeCyclesPerSample * d;
      // The taper keeps the spectrum of so few lags above zero.
      a.values.i()[ZERO + d] = (float) (Math.sin(angle) / angle * (1 - (double) d / LAGS));
      a.values.i()[ZERO - d] = a.values.i()[ZERO + d];
    }
    return a;
  }

  public void measure(IqBuffer x, int offset, int length) {
    padded = padded.atLeast(length + LAGS);
    x.copyTo(offset, padded, 0, length);
    padded.clear(length, LAGS);
    Correlator.cross(padded, 0, length, padded, 0, LAGS, values, ZERO);
    finish(length);
  }

  /**
   * Measures a waveform whose first {@code headLength} samples have been measured by themselves.
   */
  public void extend(Autocorrelation head, int headLength, IqBuffer x, int length) {
    // The products that are still missing have their later sample beyond the head.
    int rest = length - headLength;
    padded = padded.atLeast(rest + 2 * LAGS);
    padded.clear(0, LAGS);
    x.copyTo(headLength, padded, LAGS, rest);
    padded.clear(LAGS + rest, LAGS);
    Correlator.cross(x, headLength - LAGS, rest + LAGS, padded, 0, LAGS, values, ZERO);
    Samples.addScaled(head.values, ZERO, (float) headLength, 0, values, ZERO, LAGS);
    finish(length);
  }

  private void finish(int length) {
    Samples.scale(values, ZERO, LAGS, 1f / length);
    for (int d = 1; d < LAGS; d++) {
      values.i()[ZERO - d] = values.i()[ZERO + d];
      values.q()[ZERO - d] = -values.q()[ZERO + d];
    }
  }

  /** The waveform's mean power. */
  public float power() {
    return values.i()[ZERO];
  }

  /** The height of the waveform's spectrum where it has power: Σ|a|² / a[0]. */
  public double density() {
    return Samples.energy(values, 0, values.length()) / power();
  }
}
