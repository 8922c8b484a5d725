package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Simd;

/**
 * The shape of a segment on the air. While it is worked on, a segment is a grid with a row for each
 * FFT bin or sample and a vector lane for each OFDM symbol.
 */
final class Segment {
  static final int FFT_SIZE = 64;
  static final int PREFIX_SAMPLES = 16;
  static final int SYMBOL_SAMPLES = PREFIX_SAMPLES + FFT_SIZE;
  static final int SYMBOLS = 16;
  static final int GRID = FFT_SIZE * SYMBOLS;

  private Segment() {}

  /** {@link Samples#addScaled} without its cost per call, which would outweigh so short a run. */
  static void addScaled(
      IqBuffer in, int from, float gainI, float gainQ, IqBuffer out, int to, int count) {
    if (Simd.ENABLED && count == SYMBOLS) {
      VectorGrid.addScaled(in, from, gainI, gainQ, out, to);
    } else if (Simd.FLOAT_LANES == 8 && count == 8) {
      VectorGrid.addScaledVector(in, from, gainI, gainQ, out, to);
    } else if (Simd.FLOAT_LANES == 16
        && count == 8
        && from + 16 <= in.length()
        && to + 16 <= out.length()) {
      VectorGrid.addScaledHalf(in, from, gainI, gainQ, out, to);
    } else {
      Samples.addScaled(in, from, gainI, gainQ, out, to, count);
    }
  }

  static void addConstant(float value, float[] x, int offset, int count) {
    if (Simd.ENABLED && count == SYMBOLS) {
      VectorGrid.addConstant(value, x, offset);
    } else {
      for (int n = offset; n < offset + count; n++) {
        x[n] += value;
      }
    }
  }

  /** Tones 0 to 51 are subcarriers −26 to 26 without the centre. */
  static int bin(int tone) {
    int half = OfdmAirCode.TONES / 2;
    return tone < half ? FFT_SIZE - half + tone : tone - half + 1;
  }
}
