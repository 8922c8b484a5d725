package io.coopsdr.phy.dsttc;

/**
 * The trellis expects the paper's dumb symbols, +1, around a code word, where the air has silence.
 * This adds to the matched filters' outputs what those symbols would have leaked into them.
 */
final class DumbSymbols {
  private final LaneKernels kernels;
  private final int relays;
  private final int symbols;
  private final float[] gram;
  private final float[] ones;

  DumbSymbols(LaneKernels kernels, int relays, int symbols, int maxLags) {
    this.kernels = kernels;
    this.relays = relays;
    this.symbols = symbols;
    gram = LaneKernels.rows(relays * maxLags * relays);
    ones = LaneKernels.rows(maxLags * relays);
    LaneKernels.fill(ones, 0, maxLags * relays, 1);
  }

  void add(Coupling coupling, int lags, float[] matched) {
    for (int inside = 0; inside < lags; inside++) {
      add(coupling, inside, lags, inside + 1, matched);
      add(coupling, symbols - 1 - inside, -inside - 1, -lags, matched);
    }
  }

  private void add(Coupling coupling, int step, int oldestLag, int newestLag, float[] matched) {
    int terms = (oldestLag - newestLag + 1) * relays;
    coupling.fill(step, oldestLag, newestLag, gram);
    kernels.correlate(ones, 0, terms, gram, 0, terms, matched, step * relays, 1, relays);
  }
}
