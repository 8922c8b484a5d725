package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.Arrays;

/**
 * Factors one positive definite N×N matrix in each lane as G = C·D⁻¹·Cᴴ, where C is lower
 * triangular and D is its diagonal. Only B diagonals are kept: C[k+i][k] is in row k·B + i.
 */
final class BandedCholesky {
  /** A pivot this far below the first is rounding error. */
  private static final float PIVOT_FLOOR = 1e-7f;

  /** Decaying recursions stop at this level, as subnormal numbers are slow on many processors. */
  private static final float NEGLIGIBLE = 1e-12f;

  private final float[] inversePivots = new float[TONES * COUNT];
  private final float[] floors = new float[COUNT];
  private final IqBuffer scratch = Lanes.rows(2 * TONES);
  private final IqBuffer reflection = Lanes.rows(1);
  private IqBuffer columns = Lanes.rows(0);
  private int width;

  /** Starts a matrix of {@code width} diagonals and returns its storage, which is not cleared. */
  IqBuffer begin(int width) {
    this.width = width;
    columns = columns.atLeast(TONES * width * COUNT);
    return columns;
  }

  /** Factors the Toeplitz matrix whose first column is stored: Schur's algorithm, O(N·B). */
  void factorToeplitz() {
    Lanes.copy(columns, 0, scratch, 0, width);
    Lanes.clear(scratch, width, TONES);
    invertPivot(0);
    for (int k = 1; k < TONES; k++) {
      Lanes.scale(scratch, k, inversePivots, k - 1, reflection, 0);
      Lanes.flush(reflection, NEGLIGIBLE);
      Lanes.reflect(reflection, columns, (k - 1) * width, scratch, k, width);
      invertPivot(k);
    }
  }

  /** Factors the matrix whose every column is stored, in O(N·B²). */
  void factor() {
    int step = width - 1;
    for (int k = 0; k < TONES; k++) {
      for (int j = 1; j <= Math.min(k, step); j++) {
        Lanes.scale(columns, k * width - j * step, inversePivots, k - j, scratch, j);
      }
      for (int i = 0; i < Math.min(width, TONES - k); i++) {
        int at = k * width + i;
        int count = Math.min(k, step - i);
        Lanes.dot(
            Term.MINUS_CONJUGATE_A, scratch, 1, 1, columns, at - step, -step, count, columns, at);
      }
      invertPivot(k);
    }
  }

  /** x = G⁻¹·x. */
  void solve(IqBuffer x) {
    forward(x);
    backward(x);
  }

  /** out[outRow] += xᴴ·G⁻¹·x; x is destroyed. */
  void addInverseForm(IqBuffer x, IqBuffer out, int outRow) {
    forward(x);
    Lanes.dot(Term.PLUS_CONJUGATE_A, x, 0, 1, scratch, 0, 1, TONES, out, outRow);
  }

  /** Writes the last column of G⁻¹ divided by its last entry, which {@link #corner} gives. */
  void lastInverseColumn(IqBuffer out) {
    Lanes.clear(out, 0, TONES);
    Arrays.fill(out.i(), 0, TONES * COUNT, NEGLIGIBLE);
    for (int lane = 0; lane < COUNT; lane++) {
      out.i()[(TONES - 1) * COUNT + lane] = 1 / corner(lane);
    }
    backward(out);
  }

  /** The last diagonal entry of G⁻¹. */
  float corner(int lane) {
    return inversePivots[(TONES - 1) * COUNT + lane];
  }

  /** Leaves C⁻¹·x in the scratch rows and D times that in x. */
  private void forward(IqBuffer x) {
    int step = width - 1;
    for (int n = 0; n < TONES; n++) {
      int count = Math.min(n, step);
      int first = n - count;
      Lanes.dot(Term.MINUS, columns, first * width + count, step, scratch, first, 1, count, x, n);
      Lanes.scale(x, n, inversePivots, n, scratch, n);
    }
  }

  /** x = C⁻ᴴ·x. */
  private void backward(IqBuffer x) {
    for (int n = TONES - 1; n >= 0; n--) {
      int count = Math.min(TONES - 1 - n, width - 1);
      Lanes.dot(
          Term.MINUS_CONJUGATE_A, columns, n * width + count, -1, x, n + count, -1, count, x, n);
      Lanes.scale(x, n, inversePivots, n, x, n);
    }
  }

  private void invertPivot(int k) {
    float[] real = columns.i();
    for (int lane = 0; lane < COUNT && k == 0; lane++) {
      floors[lane] = PIVOT_FLOOR * real[lane] + NEGLIGIBLE;
    }
    Lanes.invert(real, k * width, floors, inversePivots, k);
  }
}
