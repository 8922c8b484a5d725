package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import java.util.Arrays;

/**
 * Maximum-likelihood sequence detection in Ungerboeck's form, on one frame per lane. With x_k the
 * real coordinates that the relays send at step k, z_k their matched filters' outputs and G the
 * {@link Coupling}, the log-likelihood of a sequence is
 *
 * <pre>Σ_k z_kᵀx_k − ½·x_kᵀG_0·x_k − Σ_(l≥1) x_kᵀG_l·x_(k−l)</pre>
 *
 * <p>It needs no whitening filter, so delays may be fractional, each relay may turn at its own
 * rate, and separate receptions simply add their z and G. Paths start and end in state 0.
 */
final class SequenceDetector {
  /** State metrics kept at once (9 MB); a longer frame is run twice, from checkpoints. */
  private static final int KEPT_ROWS = 140_000;

  private final LaneKernels kernels;
  private final Trellis trellis;
  private final int steps;
  private final int span;
  private final BranchMetrics branches;
  private final float[] labels;
  private final float[] forward;
  private final float[] checkpoints;
  private final float[][] backward;
  private final int[] path = new int[LANES];

  /** A detector for frames of {@code inputs} symbols, followed by zeros that clear the trellis. */
  SequenceDetector(LaneKernels kernels, Trellis trellis, int inputs) {
    this.kernels = kernels;
    this.trellis = trellis;
    steps = inputs + trellis.memory;
    span = span(steps, trellis.states);
    branches = new BranchMetrics(kernels, trellis, steps);
    labels = LaneKernels.rows(trellis.labelMetrics.outputs());
    forward = LaneKernels.rows((span + 1) * trellis.states);
    checkpoints = LaneKernels.rows((lastSpan() + 1) * trellis.states);
    backward = new float[2][trellis.states * LANES];
    trellis.startInStateZero(checkpoints);
  }

  /** The rows of state metrics that a detector of this size keeps. */
  static double metricRows(int steps, int states) {
    int span = span(steps, states);
    return (span + (double) steps / span + 4) * states;
  }

  private static int span(int steps, int states) {
    return Math.min(steps, Math.max(KEPT_ROWS / states, (int) Math.sqrt(steps)));
  }

  int steps() {
    return steps;
  }

  /**
   * Viterbi's algorithm.
   *
   * @param matched z, as {@code steps() × dimensions} rows
   * @param decided receives the most likely input of every step, as rows
   */
  void decide(float[] matched, Coupling coupling, byte[] decided) {
    sweep(matched, coupling);
    Arrays.fill(path, 0);
    for (int step = steps - 1; step >= 0; step--) {
      traceBack(revisit(step, matched, coupling), decided, step * LANES);
    }
  }

  /**
   * The max-log BCJR algorithm, for a trellis of one or two bits a step.
   *
   * @param splits the bits asked for, each from {@link Trellis#splitByParity}
   * @param llrs receives ln P(1)/P(0), as {@code steps() × splits.length} rows
   */
  void weigh(float[] matched, Coupling coupling, int[][] splits, float[] llrs) {
    sweep(matched, coupling);
    trellis.startInStateZero(backward[steps % 2]);
    for (int step = steps - 1; step >= 0; step--) {
      int row = revisit(step, matched, coupling) + trellis.states;
      float[] later = backward[(step + 1) % 2];
      for (int i = 0; i < splits.length; i++) {
        kernels.contrast(splits[i], forward, row, later, llrs, step * splits.length + i);
      }
      kernels.apply(trellis.labelMetrics, matched, step * trellis.dimensions, labels, 0);
      kernels.backward(trellis, branches.rows, labels, later, backward[step % 2]);
    }
  }

  private int lastSpan() {
    return (steps - 1) / span;
  }

  private void sweep(float[] matched, Coupling coupling) {
    branches.forget();
    int size = trellis.states * LANES;
    for (int index = 0; index < lastSpan(); index++) {
      runSpan(index, matched, coupling);
      System.arraycopy(forward, span * size, checkpoints, (index + 1) * size, size);
    }
  }

  private void runSpan(int index, float[] matched, Coupling coupling) {
    int size = trellis.states * LANES;
    System.arraycopy(checkpoints, index * size, forward, 0, size);
    for (int step = index * span; step < Math.min(steps, (index + 1) * span); step++) {
      branches.prepare(step, coupling);
      kernels.apply(trellis.labelMetrics, matched, step * trellis.dimensions, labels, 0);
      kernels.forward(
          trellis, branches.rows, labels, forward, (step - index * span) * trellis.states);
    }
  }

  /** On the way back: readies a step's metrics, and gives the row of those before the step. */
  private int revisit(int step, float[] matched, Coupling coupling) {
    if (step == steps - 1 || step % span == span - 1) {
      runSpan(step / span, matched, coupling);
    }
    branches.prepare(step, coupling);
    return step % span * trellis.states;
  }

  private void traceBack(int row, byte[] decided, int offset) {
    int newest = (1 << trellis.bits) - 1;
    for (int lane = 0; lane < LANES; lane++) {
      decided[offset + lane] = (byte) (path[lane] & newest);
    }
    branches.stepBack(forward, row, path);
  }
}
