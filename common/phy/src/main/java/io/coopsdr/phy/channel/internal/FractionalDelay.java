package io.coopsdr.phy.channel.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.WindowedSinc;

/**
 * Reads a signal between its samples with a Kaiser-windowed sinc. The error stays under -50 dB up
 * to ±0.42 cycles per sample, which covers the 52 tones of a 64-point OFDM symbol.
 */
public final class FractionalDelay {
  public static final int TAPS = 24;

  /** The tap of no delay. */
  public static final int CENTRE_TAP = TAPS / 2 - 1;

  private static final int PHASES = 1024;
  private static final double KAISER_BETA = 5.9;
  private static final float[] TABLE = table();

  private FractionalDelay() {}

  /** Adds the taps that give a gain and a delay, which is not negative. */
  public static void addTaps(double delaySamples, float gainI, float gainQ, IqBuffer taps) {
    long steps = (long) (delaySamples * PHASES + 0.5);
    int first = (int) (steps / PHASES);
    int row = (int) (steps % PHASES) * TAPS;
    float[] i = taps.i();
    float[] q = taps.q();
    for (int k = 0; k < TAPS; k++) {
      float tap = TABLE[row + k];
      i[first + k] += gainI * tap;
      q[first + k] += gainQ * tap;
    }
  }

  private static float[] table() {
    float[] table = new float[PHASES * TAPS];
    table[CENTRE_TAP] = 1; // A whole delay is exact.
    for (int n = TAPS; n < table.length; n++) {
      double t = n % TAPS - CENTRE_TAP - Math.floorDiv(n, TAPS) / (double) PHASES;
      table[n] = (float) WindowedSinc.value(t, TAPS / 2.0, KAISER_BETA);
    }
    return table;
  }
}
