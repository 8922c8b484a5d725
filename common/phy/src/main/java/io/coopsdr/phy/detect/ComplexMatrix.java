package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;

/**
 * A small dense matrix in double precision, worked on in place so that a receiver can factor one
 * for every frame without garbage. Every operation is a series of vector operations on rows.
 */
public final class ComplexMatrix {
  /** Rows are padded with zeros to whole vectors of the widest kind. */
  private static final int ROW_ALIGNMENT = 8;

  private final int rows;
  private final int columns;
  private final int stride;
  private final double[] re;
  private final double[] im;

  /** A matrix of zeros. */
  public ComplexMatrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    stride = (columns + ROW_ALIGNMENT - 1) / ROW_ALIGNMENT * ROW_ALIGNMENT;
    re = new double[rows * stride];
    im = new double[rows * stride];
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public double re(int row, int column) {
    return re[row * stride + column];
  }

  public double im(int row, int column) {
    return im[row * stride + column];
  }

  public void set(int row, int column, double real, double imaginary) {
    re[row * stride + column] = real;
    im[row * stride + column] = imaginary;
  }

  public void add(int row, int column, double real, double imaginary) {
    re[row * stride + column] += real;
    im[row * stride + column] += imaginary;
  }

  public void clear() {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
  }

  /** Becomes a copy of a matrix of the same shape. */
  public void copyFrom(ComplexMatrix source) {
    requireShape(source.rows, source.columns);
    System.arraycopy(source.re, 0, re, 0, re.length);
    System.arraycopy(source.im, 0, im, 0, im.length);
  }

  /** A new matrix holding the conjugate transpose. */
  ComplexMatrix adjoint() {
    ComplexMatrix adjoint = new ComplexMatrix(/* rows= */ columns, /* columns= */ rows);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        adjoint.set(c, r, re(r, c), -im(r, c));
      }
    }
    return adjoint;
  }

  /** Becomes {@code left · right}, neither of which may be this matrix. */
  void setProduct(ComplexMatrix left, ComplexMatrix right) {
    requireShape(left.rows, right.columns);
    left.requireShape(rows, right.rows);
    clear();
    for (int r = 0; r < rows; r++) {
      for (int k = 0; k < left.columns; k++) {
        addScaledRow(r, left.re(r, k), left.im(r, k), right, k);
      }
    }
  }

  /**
   * Inverts a Hermitian positive definite matrix in place, by Gauss-Jordan elimination, which needs
   * no pivoting on such a matrix. A singular one gives entries that are not finite.
   */
  public void invertPositiveDefinite() {
    requireShape(rows, rows);
    for (int pivot = 0; pivot < rows; pivot++) {
      double scale = 1 / re(pivot, pivot);
      set(pivot, pivot, 1, 0);
      for (int n = pivot * stride; n < pivot * stride + columns; n++) {
        re[n] *= scale;
        im[n] *= scale;
      }
      for (int r = 0; r < rows; r++) {
        if (r != pivot) {
          // The pivot's column is cleared and refilled with the inverse's in one row operation.
          double factorRe = -re(r, pivot);
          double factorIm = -im(r, pivot);
          addScaledRow(r, factorRe, factorIm, this, pivot);
          set(r, pivot, factorRe * scale, factorIm * scale);
        }
      }
    }
  }

  /** Adds a multiple of a row of {@code source}, which has as many columns, to a row. */
  public void addScaledRow(
      int row, double factorRe, double factorIm, ComplexMatrix source, int sourceRow) {
    if (factorRe == 0 && factorIm == 0) {
      return;
    }
    int to = row * stride;
    int from = sourceRow * stride;
    if (Simd.ENABLED) {
      VectorRows.addScaled(re, im, to, factorRe, factorIm, source.re, source.im, from, stride);
      return;
    }
    for (int c = 0; c < columns; c++) {
      double x = source.re[from + c];
      double y = source.im[from + c];
      re[to + c] += factorRe * x - factorIm * y;
      im[to + c] += factorRe * y + factorIm * x;
    }
  }

  private void requireShape(int neededRows, int neededColumns) {
    if (rows != neededRows || columns != neededColumns) {
      throw new IllegalArgumentException(
          "the matrix is %dx%d but must be %dx%d"
              .formatted(rows, columns, neededRows, neededColumns));
    }
  }
}
