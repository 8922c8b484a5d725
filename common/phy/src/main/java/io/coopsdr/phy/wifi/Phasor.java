package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;

/** e^(jθ) to float precision, several times faster than Math.cos and Math.sin. */
final class Phasor {
  private static final int STEPS = 256;
  private static final double STEP_RADIANS = 2 * Math.PI / STEPS;
  private static final float[] COS = new float[STEPS];
  private static final float[] SIN = new float[STEPS];

  static {
    for (int n = 0; n < STEPS; n++) {
      COS[n] = (float) Math.cos(n * STEP_RADIANS);
      SIN[n] = (float) Math.sin(n * STEP_RADIANS);
    }
  }

  private Phasor() {}

  /** out[index] = e^(j radians): the nearest table entry, turned by the rest to second order. */
  static void set(IqBuffer out, int index, double radians) {
    double steps = Math.rint(radians * (1 / STEP_RADIANS));
    int n = (int) steps & (STEPS - 1);
    float rest = (float) (radians - steps * STEP_RADIANS);
    float shrink = 1 - 0.5f * rest * rest;
    out.i()[index] = COS[n] * shrink - SIN[n] * rest;
    out.q()[index] = SIN[n] * shrink + COS[n] * rest;
  }
}
