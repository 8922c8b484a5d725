package io.coopsdr.phy.air.internal.residual;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.WindowedSinc;

/** Arithmetic on impulse responses of {@link #TAPS} taps. It holds scratch space. */
public final class Taps {
  public static final int TAPS = 64;

  /** The tap of the path on which a burst was found. */
  public static final int CENTRE = TAPS / 2;

  /** The received power, and the fractional taps of the earliest and latest paths that matter. */
  public record Profile(double power, double firstPath, double lastPath) {}

  private static final int SINC_TAPS = 16;
  private static final int SINC_PHASES = 128;

  /** This window keeps a 16-tap delay within -35 dB up to the band edge. */
  private static final double SINC_BETA = 3.6;

  private static final float[][] SINC = new float[SINC_PHASES][SINC_TAPS];
  private static final int PAD = TAPS;

  static {
    for (int phase = 0; phase < SINC_PHASES; phase++) {
      for (int l = 0; l < SINC_TAPS; l++) {
        double t = l - (SINC_TAPS / 2.0 - 1) - (double) phase / SINC_PHASES;
        SINC[phase][l] = (float) WindowedSinc.value(t, SINC_TAPS / 2.0, SINC_BETA);
      }
    }
  }

  private final IqBuffer padded = new IqBuffer(TAPS + 2 * PAD);
  private final IqBuffer gram = new IqBuffer(Autocorrelation.ZERO * 2 + 1 + 2 * PAD);
  private final IqBuffer run = new IqBuffer(TAPS);
  private final IqBuffer scratch = new IqBuffer(TAPS);
  private final float[] magnitudes = new float[TAPS];
  private final IqBuffer product = new IqBuffer(1);

  /** The first tap that is not zero, or {@code TAPS} if there is none. */
  public static int first(IqBuffer taps, int offset) {
    int l = 0;
    while (l < TAPS && taps.i()[offset + l] == 0 && taps.q()[offset + l] == 0) {
      l++;
    }
    return l;
  }

  /** One past the last tap that is not zero. */
  public static int end(IqBuffer taps, int offset) {
    int l = TAPS;
    while (l > 0 && taps.i()[offset + l - 1] == 0 && taps.q()[offset + l - 1] == 0) {
      l--;
    }
    return l;
  }

  /** Clears the taps at both ends for as long as each has less than this energy. */
  public static void trim(IqBuffer taps, int offset, double energy) {
    float[] i = taps.i(), q = taps.q();
    int first = offset, last = offset + TAPS - 1;
    while (first < last && i[first] * i[first] + q[first] * q[first] < energy) {
      first++;
    }
    while (last > first && i[last] * i[last] + q[last] * q[last] < energy) {
      last--;
    }
    taps.clear(offset, first - offset);
    taps.clear(last + 1, offset + TAPS - last - 1);
  }

  /** Writes the response later by up to ±32 samples, whole or not. */
  public void delay(IqBuffer taps, int offset, double samples, IqBuffer out, int outOffset) {
    delay(taps, offset, samples, 0, TAPS, out, outOffset);
  }

  /** The same for {@code count} taps from {@code first}; the others become zero. */
  public void delay(
      IqBuffer taps,
      int offset,
      double samples,
      int first,
      int count,
      IqBuffer out,
      int outOffset) {
    int steps = (int) Math.round(samples * SINC_PHASES);
    taps.copyTo(offset, padded, PAD, TAPS);
    int from = PAD + SINC_TAPS / 2 - 1 - Math.floorDiv(steps, SINC_PHASES) + first;
    out.clear(outOffset, TAPS);
    Fir.add(
        SINC[Math.floorMod(steps, SINC_PHASES)],
        SINC_TAPS,
        padded,
        from,
        out,
        outOffset + first,
        count);
  }

  /** Adds gain · (a * h): with the waveform's length as gain, its correlation through h. */
  public void addSmeared(
      Autocorrelation a, IqBuffer taps, int offset, float gain, IqBuffer out, int outOffset) {
    int first = first(taps, offset), count = end(taps, offset) - first;
    if (count > 0) {
      a.values.copyTo(0, gram, PAD, a.values.length());
      Samples.scale(taps, offset + first, gain, 0, run, 0, count);
      Fir.add(run, count, gram, PAD + Autocorrelation.ZERO - first, out, outOffset, TAPS);
    }
  }

  /** The power that comes out of h when the waveform goes in: hᴴ A h. */
  public double power(Autocorrelation a, IqBuffer taps, int offset) {
    scratch.clear(0, TAPS);
    addSmeared(a, taps, offset, 1, scratch, 0);
    Samples.dot(scratch, 0, taps, offset, TAPS, product, 0);
    return Math.max(product.i()[0], Float.MIN_NORMAL);
  }

  public Profile describe(Autocorrelation band, IqBuffer taps) {
    // Seen through the training's band, a path is one smooth peak whatever its fractional delay.
    double power = power(band, taps, 0);
    Samples.magnitudeSquared(scratch, 0, magnitudes, 0, TAPS);
    return describe(power, magnitudes);
  }

  /** The same from the power at each tap of responses that were seen through the band. */
  public Profile describe(double power, float[] powers) {
    double peak = 0;
    for (int l = 0; l < TAPS; l++) {
      magnitudes[l] = (float) Math.sqrt(powers[l]);
      peak = Math.max(peak, magnitudes[l]);
    }
    double firstPath = CENTRE, lastPath = -1;
    for (int l = 1; l < TAPS - 1; l++) {
      double before = magnitudes[l - 1], here = magnitudes[l], after = magnitudes[l + 1];
      if (here >= before && here > after && here > 0.12 * peak && here > sidelobeBound(l)) {
        double path = l + fraction(before, here, after);
        firstPath = lastPath < 0 ? path : firstPath;
        lastPath = path;
      }
    }
    return new Profile(power, firstPath, Math.max(lastPath, firstPath));
  }

  /** How high the sidelobes of stronger taps can reach here: they fall as 1 / (π B distance). */
  private double sidelobeBound(int tap) {
    double bound = 0;
    for (int l = Math.max(tap - 6, 0); l <= Math.min(tap + 6, TAPS - 1); l++) {
      if (Math.abs(l - tap) > 1) {
        bound = Math.max(bound, 0.7 * magnitudes[l] / Math.abs(l - tap));
      }
    }
    return bound;
  }

  /** Where between three samples a band-limited peak lies; the constants fit a band of 0.83. */
  private static double fraction(double before, double here, double after) {
    double ratio = Math.max(before, after) / here;
    return Math.copySign(Math.max(0, 0.64 * (ratio - 0.2)), after - before);
  }
}
