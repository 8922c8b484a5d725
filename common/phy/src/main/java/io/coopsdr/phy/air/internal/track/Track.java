package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.internal.Oscillator;
import java.util.Arrays;

/**
 * A complex value measured at some of a burst's pieces, smoothed to all of them. The value is taken
 * as a random walk whose speed is the likeliest of a few, standing still among them, so that a
 * static channel is averaged over the whole frame and a moving one is followed.
 */
final class Track {
  /** Variance gained per sample, relative to the scale of the value. */
  private static final double[] SPEEDS = {0, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3};

  /** What a moving value must gain in log-likelihood over a still one. */
  private static final double MOTION_PENALTY = 1.5;

  /** The largest turn looked for, in radians per sample. */
  private static final double MAX_TURN = 1e-3;

  /** One value for each piece. */
  IqBuffer values = new IqBuffer(0);

  /** Each value's error variance; infinite where there is no measurement. */
  double[] variances = new double[0];

  /** From the last smoothing: the likeliest speed, and the error variance that it leaves. */
  double speed;

  double errorVariance;

  private final Oscillator oscillator = new Oscillator();
  private double[] meansI = new double[0];
  private double[] meansQ = new double[0];
  private double[] spreads = new double[0];
  private double[] heights = new double[0];
  private IqBuffer periodogram = new IqBuffer(0);
  private IqBuffer ones = new IqBuffer(0);
  private IqBuffer wave = new IqBuffer(0);
  private BurstLayout layout = new BurstLayout(0, 0);

  /** Starts a track with no measurements. */
  void reset(BurstLayout layout) {
    this.layout = layout;
    if (variances.length < layout.pieces()) {
      values = new IqBuffer(layout.pieces());
      variances = new double[layout.pieces()];
      meansI = new double[layout.pieces()];
      meansQ = new double[layout.pieces()];
      spreads = new double[layout.pieces()];
    }
    values.clear(0, layout.pieces());
    Arrays.fill(variances, 0, layout.pieces(), Double.POSITIVE_INFINITY);
  }

  /** The steady rotation that fits the measurements best, in radians per sample. */
  double turnRate() {
    double step = 0.5 / layout.samples();
    int half = (int) (MAX_TURN / step) + 1, count = Residual.wholeVectors(2 * half + 1);
    if (heights.length < count) {
      heights = new double[count];
      periodogram = new IqBuffer(count);
      wave = new IqBuffer(count);
      ones = new IqBuffer(count);
      Arrays.fill(ones.i(), 1);
    }
    periodogram.clear(0, count);
    for (int piece = 0; piece < layout.pieces(); piece++) {
      if (isMeasured(piece)) {
        double cycles = step * layout.age(piece) / (2 * Math.PI);
        float weight = (float) (1 / variances[piece]);
        oscillator.rotate(ones, 0, wave, 0, count, -cycles, half * cycles, 1);
        Samples.addScaled(
            wave, 0, weight * values.i()[piece], weight * values.q()[piece], periodogram, 0, count);
      }
    }
    for (int k = 0; k < count; k++) {
      double re = periodogram.i()[k], im = periodogram.q()[k];
      heights[k] = re * re + im * im;
    }
    return Parabola.peak(heights, half) * step;
  }

  /** Replaces the values, which are of the order of 1, by their smoothed ones. */
  void smooth() {
    double best = Double.NEGATIVE_INFINITY;
    speed = 0;
    for (double tried : SPEEDS) {
      double likelihood = filter(tried) - (tried > 0 ? MOTION_PENALTY : 0);
      if (likelihood > best) {
        best = likelihood;
        speed = tried;
      }
    }
    filter(speed);
    int last = layout.pieces() - 1;
    errorVariance = spreads[last];
    double i = meansI[last], q = meansQ[last];
    for (int piece = last; piece >= 0; piece--) {
      // The Rauch-Tung-Striebel pass.
      double gain =
          piece == last ? 0 : spreads[piece] / (spreads[piece] + speed * interval(piece + 1));
      i = meansI[piece] + gain * (i - meansI[piece]);
      q = meansQ[piece] + gain * (q - meansQ[piece]);
      values.i()[piece] = (float) i;
      values.q()[piece] = (float) q;
    }
  }

  /** A Kalman filter; returns its log-likelihood less that of a value that is always zero. */
  private double filter(double variancePerSample) {
    double i = 0, q = 0, spread = 1, likelihood = 0, shrinkage = 1;
    for (int piece = 0; piece < layout.pieces(); piece++) {
      spread += piece == 0 ? 0 : variancePerSample * interval(piece);
      if (isMeasured(piece)) {
        double re = values.i()[piece], im = values.q()[piece], variance = variances[piece];
        double errorI = re - i, errorQ = im - q, inverse = 1 / (spread + variance);
        likelihood +=
            (re * re + im * im) / variance - (errorI * errorI + errorQ * errorQ) * inverse;
        i += spread * inverse * errorI;
        q += spread * inverse * errorQ;
        spread *= variance * inverse;
        shrinkage *= variance * inverse;
        if (shrinkage < 1e-100) {
          likelihood += Math.log(shrinkage);
          shrinkage = 1;
        }
      }
      meansI[piece] = i;
      meansQ[piece] = q;
      spreads[piece] = spread;
    }
    return likelihood + Math.log(shrinkage);
  }

  private double interval(int piece) {
    return (layout.length(piece - 1) + layout.length(piece)) / 2.0;
  }

  boolean isMeasured(int piece) {
    return variances[piece] != Double.POSITIVE_INFINITY;
  }
}
