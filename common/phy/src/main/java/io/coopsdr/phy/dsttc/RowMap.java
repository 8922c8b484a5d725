package io.coopsdr.phy.dsttc;

/**
 * A fixed sparse matrix that acts on rows of lanes: output row i is Σ_t weight(i, t) · (input row
 * first(i) + t·stride).
 */
final class RowMap {
  final int terms;
  final int stride;
  final int[] firstRows;
  final float[] weights;

  /** Whether every output reads the same rows, which a kernel can then keep in registers. */
  final boolean dense;

  /** A map whose outputs all read the rows from 0 on. */
  RowMap(int outputs, int terms) {
    this(outputs, terms, 1, true);
  }

  RowMap(int outputs, int terms, int stride) {
    this(outputs, terms, stride, false);
  }

  private RowMap(int outputs, int terms, int stride, boolean dense) {
    this.dense = dense;
    this.terms = terms;
    this.stride = stride;
    firstRows = new int[outputs];
    weights = new float[outputs * terms];
  }

  int outputs() {
    return firstRows.length;
  }
}
