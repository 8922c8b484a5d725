package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;

/**
 * The arithmetic of the sequence detector, on {@link #LANES} independent frames at once. An array
 * is a list of rows, a row holds one value of each frame, and positions and strides count rows. A
 * complex value is two rows, real then imaginary.
 */
interface LaneKernels {
  /** The same at every vector width, so that a seed gives the same frames on every machine. */
  int LANES = 16;

  /** The metric of a state that no path reaches. */
  float UNREACHED = -1e30f;

  static LaneKernels best() {
    return Simd.ENABLED ? new VectorLaneKernels() : new PlainLaneKernels();
  }

  static float[] rows(int count) {
    return new float[count * LANES];
  }

  static void fill(float[] rows, int first, int count, float value) {
    Arrays.fill(rows, first * LANES, (first + count) * LANES, value);
  }

  /** For k below count: out[outRow + k·outStride] += Σ_t a[aRow + t] · b[bRow + k·bStride + t]. */
  void correlate(
      float[] a,
      int aRow,
      int terms,
      float[] b,
      int bRow,
      int bStride,
      float[] out,
      int outRow,
      int outStride,
      int count);

  /** Applies a map to the rows from {@code inRow} on. */
  void apply(RowMap map, float[] in, int inRow, float[] out, int outRow);

  /** Writes in[n]·exp(j(phase + n·step)), with n counted from {@code first}, for count values. */
  void rotate(float[] in, int first, int count, double phase, double step, float[] out);

  /** Add-compare-select: from the state metrics at {@code row} to those in the rows after them. */
  void forward(Trellis trellis, float[] branches, float[] labels, float[] metrics, int row);

  /** The same against time, in a trellis of one or two bits a step. */
  void backward(Trellis trellis, float[] branches, float[] labels, float[] later, float[] earlier);

  /** The best of forward + backward in the first half of {@code split}, less that in the second. */
  void contrast(int[] split, float[] forward, int row, float[] backward, float[] out, int outRow);

  /**
   * Renews an echo's messages for the steps from first to end, and the beliefs with them. A symbol
   * believed to be e tells the other (|e − G| − |e + G|)/2; a message moves {@code gain} of the
   * way.
   */
  void exchange(
      FarEchoes.Echo echo,
      float[] gram,
      int gramRow,
      float gain,
      float[] beliefs,
      int first,
      int end);
}
