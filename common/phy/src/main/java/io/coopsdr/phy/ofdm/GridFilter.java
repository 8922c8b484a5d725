package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;

/**
 * A matrix from some bins of one grid to some bins of another. By equation (17) of Tian et al. the
 * coupling of two relays is such a fixed matrix times a phase that turns from symbol to symbol.
 */
final class GridFilter {
  private final int[] outputBins;
  private final int[] inputBins;
  private final IqBuffer weights;

  GridFilter(int[] outputBins, int[] inputBins) {
    this.outputBins = outputBins;
    this.inputBins = inputBins;
    weights = new IqBuffer(outputBins.length * inputBins.length);
  }

  /** Sets the weight of the input's {@code column}-th bin in the output's {@code row}-th. */
  void set(int row, int column, double re, double im) {
    weights.i()[row * inputBins.length + column] = (float) re;
    weights.q()[row * inputBins.length + column] = (float) im;
  }

  /** Adds the filtered input, turned by each symbol's phase, to the output. */
  void addTo(IqBuffer in, IqBuffer phases, IqBuffer out) {
    for (int row = 0; row < outputBins.length; row++) {
      int first = row * inputBins.length;
      int to = outputBins[row] * Segment.SYMBOLS;
      if (Simd.ENABLED) {
        for (int symbol = 0; symbol < Segment.SYMBOLS; symbol += Simd.FLOAT_LANES) {
          VectorGrid.addRow(weights, first, inputBins, in, phases, symbol, out, to + symbol);
        }
      } else {
        addRow(first, in, phases, out, to);
      }
    }
  }

  private void addRow(int first, IqBuffer in, IqBuffer phases, IqBuffer out, int to) {
    for (int symbol = 0; symbol < Segment.SYMBOLS; symbol++) {
      float re = 0;
      float im = 0;
      for (int column = 0; column < inputBins.length; column++) {
        int from = inputBins[column] * Segment.SYMBOLS + symbol;
        float a = weights.i()[first + column];
        float b = weights.q()[first + column];
        re += a * in.i()[from] - b * in.q()[from];
        im += a * in.q()[from] + b * in.i()[from];
      }
      out.i()[to + symbol] += re * phases.i()[symbol] - im * phases.q()[symbol];
      out.q()[to + symbol] += re * phases.q()[symbol] + im * phases.i()[symbol];
    }
  }
}
