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

  RowMap(int outputs, int terms, int stride) {
    this.terms = terms;
    this.stride = stride;
    firstRows = new int[outputs];
    weights = new float[outputs * terms];
  }

  int outputs() {
    return firstRows.length;
  }
}
