package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

/** The part of each branch's metric that the channel alone decides, renewed block by block. */
final class BranchMetrics {
  /** A row for each branch of the trellis. */
  final float[] rows;

  private final LaneKernels kernels;
  private final Trellis trellis;
  private final int steps;
  private final float[] gram;
  private final float[] labelCouplings;
  private int preparedBlock;

  BranchMetrics(LaneKernels kernels, Trellis trellis, int steps) {
    this.kernels = kernels;
    this.trellis = trellis;
    this.steps = steps;
    gram = LaneKernels.rows(trellis.dimensions * trellis.pitch());
    labelCouplings = LaneKernels.rows(trellis.labelCouplings.outputs());
    rows = LaneKernels.rows(trellis.branchMetrics.outputs());
  }

  /** Call this when the coupling has changed. */
  void forget() {
    preparedBlock = -1;
  }

  /** Makes {@link #rows} hold the metrics of a step. */
  void prepare(int step, Coupling coupling) {
    int blockSteps = Math.min(steps, coupling.blockSteps());
    int block = step / blockSteps;
    if (block != preparedBlock) {
      preparedBlock = block;
      coupling.fill(block * blockSteps + (blockSteps - 1) / 2.0, trellis.lags, 0, gram);
      kernels.apply(trellis.labelCouplings, gram, 0, labelCouplings, 0);
      kernels.apply(trellis.branchMetrics, labelCouplings, 0, rows, 0);
    }
  }

  /**
   * Moves each lane's state back to the one from which its best path came at the prepared step. No
   * decisions are stored: the comparisons on the path are made again.
   *
   * @param row where the state metrics before the step begin
   */
  void stepBack(float[] metrics, int row, int[] states) {
    int half = trellis.states / 2;
    for (int lane = 0; lane < LANES && trellis.bits == 1; lane++) {
      int state = states[lane];
      int from = (row + (state >> 1)) * LANES + lane, branch = state * LANES + lane;
      float low = metrics[from] + rows[branch];
      float high = metrics[from + half * LANES] + rows[branch + trellis.states * LANES];
      states[lane] = (state >> 1) + (half & (Float.floatToRawIntBits(low - high) >> 31));
    }
    for (int lane = 0; lane < LANES && trellis.bits > 1; lane++) {
      states[lane] = survivorOfMany(metrics, row, states[lane], lane);
    }
  }

  private int survivorOfMany(float[] metrics, int row, int state, int lane) {
    int bits = trellis.bits, survivor = state >> bits;
    float best = Float.NEGATIVE_INFINITY;
    for (int window = state; window < trellis.states << bits; window += trellis.states) {
      float metric = metrics[(row + (window >> bits)) * LANES + lane] + rows[window * LANES + lane];
      survivor = metric > best ? window >> bits : survivor;
      best = metric > best ? metric : best;
    }
    return survivor;
  }
}
