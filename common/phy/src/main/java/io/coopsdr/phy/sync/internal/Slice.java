package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/** Two epochs under a sine window: their spectrum, and the level that a wanted signal has in it. */
final class Slice {
  static final int SIZE = 2 * Cleaner.EPOCH;

  /** Its square adds up to 1 at half overlap, so it serves on the way in and on the way out. */
  static final IqBuffer WINDOW = sineWindow();

  private static final float WINDOW_SUM = (float) Samples.sum(WINDOW.i(), 0, SIZE);

  /** The bins of one subcarrier. */
  private static final int GROUP = SIZE / 64;

  /** The narrowest wanted signal, in subcarriers: one SF relay of four. */
  private static final int NARROWEST = 13;

  /** Wanted signals are looked for within this many subcarriers of the centre. */
  private static final int EDGE = 29;

  final IqBuffer spectrum = new IqBuffer(SIZE);
  final float[] power = new float[SIZE];

  /** The power averaged over five bins. */
  final float[] smooth = new float[SIZE];

  /** The DC, which is not in the spectrum. */
  float dcI;

  float dcQ;

  /**
   * The highest median power over any 13 adjacent subcarriers. The modems' signals reach it on any
   * channel, and a signal under 7 subcarriers wide does not move it.
   */
  float level;

  private final float[] groups = new float[2 * EDGE];
  private final float[] sorted = new float[NARROWEST];

  void analyse(IqBuffer samples, int offset, Fft fft) {
    dcI = (float) Samples.dot(samples.i(), offset, WINDOW.i(), 0, SIZE) / WINDOW_SUM;
    dcQ = (float) Samples.dot(samples.q(), offset, WINDOW.i(), 0, SIZE) / WINDOW_SUM;
    Samples.addConstant(samples, offset, -dcI, -dcQ, spectrum, 0, SIZE);
    Samples.multiply(spectrum, 0, WINDOW, 0, spectrum, 0, SIZE);
    fft.forward(spectrum, 0, spectrum, 0);
    Samples.magnitudeSquared(spectrum, 0, power, 0, SIZE);
    for (int bin = 0; bin < SIZE; bin++) {
      smooth[bin] = 0.2f * (at(bin - 2) + at(bin - 1) + power[bin] + at(bin + 1) + at(bin + 2));
    }
    // What rounding leaves of a large DC is no signal.
    level = Math.max(wantedLevel(), 1e-9f * SIZE * (dcI * dcI + dcQ * dcQ));
  }

  float at(int bin) {
    return power[wrap(bin)];
  }

  static int wrap(int bin) {
    return bin & (SIZE - 1);
  }

  private float wantedLevel() {
    for (int g = 0; g < groups.length; g++) {
      float sum = 0;
      for (int n = 0, first = wrap((g - EDGE) * GROUP); n < GROUP; n++) {
        sum += power[first + n];
      }
      groups[g] = sum / GROUP;
    }
    float highest = 0;
    for (int first = 0; first + NARROWEST <= groups.length; first++) {
      int above = 0;
      for (int g = first; g < first + NARROWEST; g++) {
        above += groups[g] > highest ? 1 : 0;
      }
      if (above > NARROWEST / 2) {
        System.arraycopy(groups, first, sorted, 0, NARROWEST);
        Arrays.sort(sorted);
        highest = sorted[NARROWEST / 2];
      }
    }
    return highest;
  }

  private static IqBuffer sineWindow() {
    IqBuffer window = new IqBuffer(SIZE);
    for (int n = 0; n < SIZE; n++) {
      window.i()[n] = (float) StrictMath.sin(Math.PI * (n + 0.5) / SIZE);
    }
    return window;
  }
}
