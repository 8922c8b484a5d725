package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.GainLoop.BLOCK_STEPS;
import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import java.util.Arrays;

/**
 * Viterbi's algorithm with the relays' phase loops closed around it. After each block the best
 * survivor is traced back. Its symbols one block earlier, where the survivors have merged, steer
 * the loops, and the loops set the metrics of the block ahead.
 */
final class TrackingSearch {
  /** The two blocks that are traced, and one so that the newest metrics do not land on them. */
  private static final int RING_STEPS = 3 * BLOCK_STEPS;

  private final LaneKernels kernels;
  private final Trellis trellis;
  private final int blocks;

  /** One for even blocks and one for odd, so that the trace finds both still prepared. */
  private final BranchMetrics[] branchesByParity = new BranchMetrics[2];

  private final float[] labels;
  private final float[] metrics;
  private final int[] path = new int[LANES];
  private final float[] best = new float[LANES];

  TrackingSearch(LaneKernels kernels, Trellis trellis, int blocks) {
    this.kernels = kernels;
    this.trellis = trellis;
    this.blocks = blocks;
    Arrays.setAll(
        branchesByParity, parity -> new BranchMetrics(kernels, trellis, blocks * BLOCK_STEPS));
    labels = LaneKernels.rows(trellis.labelMetrics.outputs());
    metrics = LaneKernels.rows((RING_STEPS + 1) * trellis.states);
  }

  /**
   * Runs through a segment, and leaves the loops with their smoothed gains.
   *
   * @param lags how far the leakage matters, which may be beyond the trellis
   */
  void run(float[] matched, TurningCoupling coupling, PhaseTracker tracker, int lags) {
    branchesByParity[0].forget();
    branchesByParity[1].forget();
    trellis.startInStateZero(metrics);
    for (int block = 0; block < blocks; block++) {
      if (block >= 2) {
        tracker.predict(block, block - 2, matched);
      }
      advance(block, matched, coupling);
      if (block >= 1) {
        traceBack(block, coupling, tracker);
        tracker.measure(block - 1, coupling, lags);
      }
    }
    tracker.measure(blocks - 1, coupling, lags);
    tracker.smooth();
  }

  private void advance(int block, float[] matched, Coupling coupling) {
    int first = block * BLOCK_STEPS, size = trellis.states * LANES;
    if (first > 0 && first % RING_STEPS == 0) {
      System.arraycopy(metrics, RING_STEPS * size, metrics, 0, size);
    }
    for (int step = first; step < first + BLOCK_STEPS; step++) {
      kernels.apply(trellis.labelMetrics, matched, step * trellis.dimensions, labels, 0);
      kernels.forward(trellis, branches(step, coupling).rows, labels, metrics, row(step));
    }
  }

  private void traceBack(int block, Coupling coupling, PhaseTracker tracker) {
    int last = (block + 1) * BLOCK_STEPS - 1;
    findBestStates(row(last) + trellis.states);
    for (int step = last; step > last - 2 * BLOCK_STEPS; step--) {
      tracker.decide(step, trellis, path);
      branches(step, coupling).stepBack(metrics, row(step), path);
    }
  }

  private void findBestStates(int row) {
    for (int state = 0; state < trellis.states; state++) {
      for (int lane = 0; lane < LANES; lane++) {
        float metric = metrics[(row + state) * LANES + lane];
        if (state == 0 || metric > best[lane]) {
          best[lane] = metric;
          path[lane] = state;
        }
      }
    }
  }

  private BranchMetrics branches(int step, Coupling coupling) {
    BranchMetrics branches = branchesByParity[step / BLOCK_STEPS % 2];
    branches.prepare(step, coupling);
    return branches;
  }

  /** Where the state metrics before a step lie. */
  private int row(int step) {
    return step % RING_STEPS * trellis.states;
  }
}
