package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Branch;

/**
 * Where a branch's FFT windows open.
 *
 * @param start samples from the start of a symbol on the earliest path
 * @param spill the share of the received power that paths outside the prefix turn into noise
 */
record FftWindow(int start, double spill) {
  /**
   * If the prefix holds every path, the middle of the room left, since fractional delays have
   * skirts on both sides. Otherwise the place that loses the least energy.
   */
  static FftWindow place(Branch branch) {
    int span = Math.min(branch.spanSamples(), Branch.MAX_SPAN_SAMPLES);
    if (span <= Segment.PREFIX_SAMPLES) {
      return new FftWindow((span + Segment.PREFIX_SAMPLES + 1) / 2, 0);
    }
    double[] energies = new double[span + 1];
    double total = Double.MIN_NORMAL;
    for (Branch.Link link : branch.links()) {
      IqBuffer taps = link.taps(0);
      for (int delay = 0; delay <= span; delay++) {
        float re = taps.i()[Branch.PRECURSOR + delay];
        float im = taps.q()[Branch.PRECURSOR + delay];
        energies[delay] += re * re + im * im;
        total += re * re + im * im;
      }
    }
    int best = Segment.PREFIX_SAMPLES;
    for (int start = best + 1; start <= span; start++) {
      best = loss(energies, start) < loss(energies, best) ? start : best;
    }
    return new FftWindow(best, loss(energies, best) / total);
  }

  /** A path e samples outside the prefix spills about 2e/N of its energy into other symbols. */
  private static double loss(double[] energies, int start) {
    double loss = 0;
    for (int delay = 0; delay < energies.length; delay++) {
      int excess = Math.max(0, Math.max(delay - start, start - Segment.PREFIX_SAMPLES - delay));
      loss += energies[delay] * 2 * excess / Segment.FFT_SIZE;
    }
    return loss;
  }
}
