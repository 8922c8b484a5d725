package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.dsttc.TurningCoupling.MAX_LAG;

import java.util.Arrays;

/** Corrects the matched filters' outputs for the symbols that the trellis does not model. */
final class Canceller {
  /** The weight of the pass before. Without it two symbols that mask each other flip for ever. */
  private static final float DAMPING = 0.3f;

  private final LaneKernels kernels;
  private final TurningCoupling coupling;
  private final int relays;
  private final int symbols;
  private final float[] gram;

  /** A row for each step and relay, from step −MAX_LAG: +1 outside the segment and 0 inside. */
  private final float[] dumbSymbols;

  /** The same layout: minus the expected value of each symbol. */
  private final float[] negatedSymbols;

  Canceller(LaneKernels kernels, TurningCoupling coupling, int relays, int symbols) {
    this.kernels = kernels;
    this.coupling = coupling;
    this.relays = relays;
    this.symbols = symbols;
    gram = LaneKernels.rows(relays * (2 * MAX_LAG + 1) * relays);
    negatedSymbols = LaneKernels.rows((symbols + 2 * MAX_LAG) * relays);
    dumbSymbols = negatedSymbols.clone();
    LaneKernels.fill(dumbSymbols, 0, MAX_LAG * relays, 1);
    LaneKernels.fill(dumbSymbols, (MAX_LAG + symbols) * relays, MAX_LAG * relays, 1);
  }

  /** The trellis expects the paper's dumb symbols around a segment, where the air has silence. */
  void addDumbSymbols(int lags, float[] matched) {
    add(dumbSymbols, 0, lags, 0, lags, matched);
    add(dumbSymbols, symbols - lags, symbols, 0, lags, matched);
  }

  /**
   * Takes soft symbols from a pass's answers: for each step the data bit, then each relay's bit.
   *
   * @param doubts receives each lane's mean variance of a symbol
   * @return the mean of those in the first {@code lanes}
   */
  float estimate(float[] answers, float[] trust, boolean first, int lanes, float[] doubts) {

    Arrays.fill(doubts, 0);
    for (int row = 0; row < symbols * relays; row++) {
      int from = (row + row / relays + 1) * LANES;
      int to = (MAX_LAG * relays + row) * LANES;
      for (int lane = 0; lane < LANES; lane++) {
        // A Padé form of tanh(llr/2), which reaches ±1 at ±3.
        float x = Math.max(-3, Math.min(3, 0.5f * trust[lane] * answers[from + lane]));
        float fresh = x * (27 + x * x) / (27 + 9 * x * x);
        float mean = first ? fresh : fresh + DAMPING * (negatedSymbols[to + lane] - fresh);
        negatedSymbols[to + lane] = mean;
        doubts[lane] += 1 - mean * mean;
      }
    }
    float sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      doubts[lane] = Math.max(0, doubts[lane]) / (symbols * relays);
      sum += Float.isNaN(doubts[lane]) ? 0 : doubts[lane];
    }
    return sum / lanes;
  }

  /** Takes out the estimated symbols that are more than {@code lags} steps away. */
  void cancelBeyond(int lags, float[] matched) {
    add(negatedSymbols, 0, symbols, lags + 1, coupling.reach(), matched);
  }

  /** z_k += Σ G_l·x_(k−l) over nearest ≤ |l| ≤ furthest, for the steps from first to end. */
  private void add(float[] x, int first, int end, int nearest, int furthest, float[] matched) {
    int pitch = (2 * furthest + 1) * relays;
    for (int step = first, count; step < end; step += count) {
      count = Math.min(end - step, coupling.blockSteps());
      coupling.fill(step + (count - 1) / 2.0, furthest, -furthest, gram);
      int from = (MAX_LAG + step - furthest) * relays;
      for (int r = 0; r < relays; r++) {
        if (nearest > 0) {
          int near = r * pitch + (furthest - nearest + 1) * relays;
          LaneKernels.fill(gram, near, (2 * nearest - 1) * relays, 0);
        }
        kernels.correlate(
            gram, r * pitch, pitch, x, from, relays, matched, step * relays + r, relays, count);
      }
    }
  }
}
