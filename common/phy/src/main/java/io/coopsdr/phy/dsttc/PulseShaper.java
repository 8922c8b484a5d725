package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.dsp.RootRaisedCosine;

/** Root-raised-cosine BPSK at two samples per symbol, by table look-up. */
final class PulseShaper {
  static final int SAMPLES_PER_SYMBOL = 2;
  static final int SPAN_SYMBOLS = 8;
  static final int PULSE_SAMPLES = SPAN_SYMBOLS * SAMPLES_PER_SYMBOL + 1;

  /**
   * The band ends at (1 + 0.6)/4 = 0.4 cycles per sample. A wide roll-off makes the pulse die out
   * quickly, so a fractional delay costs the trellis only one more lag.
   */
  private static final double ROLL_OFF = 0.6;

  private static final int WINDOW_MASK = (2 << SPAN_SYMBOLS) - 1;
  private static final float[] PULSE =
      RootRaisedCosine.taps(ROLL_OFF, SAMPLES_PER_SYMBOL, SPAN_SYMBOLS);

  /** The two samples that follow each window of code bits, newest lowest. */
  private static final float[] SAMPLES = tabulate();

  private PulseShaper() {}

  /** A sample of the pulse, whose energy gives unit power. */
  static float pulse(int index) {
    return PULSE[index];
  }

  /** Samples from the first symbol's start to the end of the last one's pulse. */
  static int sampleCount(int symbols) {
    return SAMPLES_PER_SYMBOL * (symbols + SPAN_SYMBOLS);
  }

  /** Writes {@link #sampleCount} real samples; bit 0 is +1. */
  static void shape(byte[] bits, float[] out, int offset) {
    int window = 0, silent = WINDOW_MASK;
    for (int k = 0; k < bits.length + SPAN_SYMBOLS; k++) {
      boolean sending = k < bits.length;
      window = ((window << 1) | (sending ? bits[k] : 0)) & WINDOW_MASK;
      silent = ((silent << 1) | (sending ? 0 : 1)) & WINDOW_MASK;
      float even = SAMPLES[2 * window], odd = SAMPLES[2 * window + 1];
      if (silent != 0) {
        // Silence is the mean of +1 and −1.
        even = 0.5f * (even + SAMPLES[2 * (window ^ silent)]);
        odd = 0.5f * (odd + SAMPLES[2 * (window ^ silent) + 1]);
      }
      out[offset + 2 * k] = even;
      out[offset + 2 * k + 1] = odd;
    }
  }

  private static float[] tabulate() {
    float[] samples = new float[SAMPLES_PER_SYMBOL * (WINDOW_MASK + 1)];
    for (int window = 0; window <= WINDOW_MASK; window++) {
      for (int n = 0; n < PULSE_SAMPLES; n++) {
        samples[2 * window + n % 2] += ((window >> (n / 2)) & 1) == 0 ? PULSE[n] : -PULSE[n];
      }
    }
    return samples;
  }
}
