package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * All that was observed of a batch of blocks, each a vector x of precoded symbols. With y = Hx plus
 * noise of covariance T, the Gram matrix R = HᴴT⁻¹H and the matched filter z = HᴴT⁻¹y give
 *
 * <pre>−ln p(y | x) = xᴴRx − 2 Re(zᴴx) + a constant,</pre>
 *
 * so whitening is part of both, and independent observations simply add. Each entry of R and z is a
 * run of {@link #values}, with one value for each block.
 */
public final class BlockEvidence {
  /** Runs are padded to whole vectors of the widest kind. */
  private static final int RUN_ALIGNMENT = 16;

  private final int size;
  private final int stride;
  private final IqBuffer values;
  private final boolean[] inUse;

  BlockEvidence(int size, int capacity) {
    this.size = size;
    stride = (capacity + RUN_ALIGNMENT - 1) / RUN_ALIGNMENT * RUN_ALIGNMENT;
    inUse = new boolean[2 * pair(0, size)];
    values = new IqBuffer((size + inUse.length) * stride);
  }

  public IqBuffer values() {
    return values;
  }

  /** Where the run of z[position] starts. */
  public int matchedOffset(int position) {
    return position * stride;
  }

  /**
   * Where the run of R[row, column] starts, for row ≤ column. Entries that are never asked for
   * count as zero and cost nothing. The imaginary part on the diagonal is ignored.
   */
  public int gramOffset(int row, int column) {
    inUse[pair(row, column)] = true;
    return entryOffset(pair(row, column));
  }

  /**
   * Where the run of S[row, column] starts, for row ≤ column. Where x and its conjugate are heard
   * together, the cost gains the term Re(xᵀSx). Only a {@link SoftDetector} takes it.
   */
  public int complementaryOffset(int row, int column) {
    inUse[complementaryEntry(row, column)] = true;
    return entryOffset(complementaryEntry(row, column));
  }

  /** Adds to z[position] of one block. */
  public void addMatched(int block, int position, double re, double im) {
    add(matchedOffset(position) + block, re, im);
  }

  /** Adds to R[row, column] of one block, and so its conjugate to R[column, row]. */
  public void addGram(int block, int row, int column, double re, double im) {
    if (row <= column) {
      add(gramOffset(row, column) + block, re, im);
    } else {
      addGram(block, /* row= */ column, /* column= */ row, re, -im);
    }
  }

  /** Forgets every observation. */
  public void clear() {
    values.clear(0, size * stride);
    for (int entry = 0; entry < inUse.length; entry++) {
      if (inUse[entry]) {
        values.clear(entryOffset(entry), stride);
        inUse[entry] = false;
      }
    }
  }

  /** The index of an entry in the upper triangle, column by column. */
  static int pair(int row, int column) {
    return column * (column + 1) / 2 + row;
  }

  /** The entries of S are numbered after those of R. */
  int complementaryEntry(int row, int column) {
    return pair(0, size) + pair(row, column);
  }

  int entryOffset(int entry) {
    return (size + entry) * stride;
  }

  /** Which entries are in use. */
  boolean[] inUse() {
    return inUse;
  }

  /** Whether the run at this offset holds anything. */
  boolean isInUse(int offset) {
    return offset < size * stride || inUse[offset / stride - size];
  }

  int stride() {
    return stride;
  }

  private void add(int index, double re, double im) {
    values.i()[index] += (float) re;
    values.q()[index] += (float) im;
  }
}
