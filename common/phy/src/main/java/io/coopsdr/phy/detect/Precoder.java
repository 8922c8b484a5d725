package io.coopsdr.phy.detect;

/** A block code that turns symbols s of one constellation into x = Θs, for a square matrix Θ. */
public final class Precoder {
  private final Constellation constellation;
  private final ComplexMatrix matrix;

  Precoder(Constellation constellation, ComplexMatrix matrix) {
    this.constellation = constellation;
    this.matrix = matrix;
  }

  /**
   * The unitary Vandermonde rotation of Su, Safar and Liu. Two different blocks differ in every
   * entry of x, which is what gives full diversity.
   */
  public static Precoder vandermonde(int size, Constellation constellation) {
    return new Precoder(constellation, VandermondeRotation.of(size, constellation));
  }

  /**
   * A real rotation of 1 to 4 BPSK or QPSK symbols in which every entry of x is a point of a larger
   * square grid (16-QAM for two symbols, 256-QAM for four), so that even a part of a block keeps
   * its words well apart. For four symbols, entries 0 and 1 together are two rotated 16-QAM points,
   * as are entries 2 and 3.
   */
  public static Precoder nested(int size, Constellation constellation) {
    int[][] rows =
        switch (constellation.bitsPerAxis() == 1 ? size : 0) {
          case 1 -> new int[][] {{1}};
          case 2 -> new int[][] {{2, 1}, {1, -2}};
          case 3 -> new int[][] {{6, 2, -3}, {3, -6, 2}, {2, 3, 6}};
          case 4 -> new int[][] {{8, 2, 4, 1}, {2, -8, 1, -4}, {4, 1, -8, -2}, {1, -4, -2, 8}};
          default ->
              throw new IllegalArgumentException(
                  "no nested rotation of " + size + " " + constellation + " symbols");
        };
    double energy = 0;
    for (int weight : rows[0]) {
      energy += weight * weight;
    }
    ComplexMatrix matrix = new ComplexMatrix(size, size);
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size; i++) {
        matrix.set(k, i, rows[k][i] / Math.sqrt(energy), 0);
      }
    }
    return new Precoder(constellation, matrix);
  }

  /**
   * Symbols 2t and 2t + 1, u and v with L levels an axis, give x[t] = (L·u + v) / √(L² + 1) and x[t
   * + size/2] = (u − L·v) / √(L² + 1). Either entry alone is a point of a square grid with L²
   * levels an axis, and so still tells both symbols.
   */
  public static Precoder paired(int size, Constellation constellation) {
    if (size % 2 != 0) {
      throw new IllegalArgumentException(size + " symbols do not make pairs");
    }
    int levels = constellation.levels();
    double scale = 1 / Math.hypot(levels, 1);
    ComplexMatrix matrix = new ComplexMatrix(size, size);
    for (int t = 0; t < size / 2; t++) {
      matrix.set(t, 2 * t, levels * scale, 0);
      matrix.set(t, 2 * t + 1, scale, 0);
      matrix.set(t + size / 2, 2 * t, scale, 0);
      matrix.set(t + size / 2, 2 * t + 1, -levels * scale, 0);
    }
    return new Precoder(constellation, matrix);
  }

  /** No precoding: x = s. */
  static Precoder identity(int size, Constellation constellation) {
    return nested(1, Constellation.BPSK).repeated(size, constellation);
  }

  /** Several blocks end to end, as one block, for detecting them jointly. */
  public Precoder repeated(int blocks) {
    return repeated(blocks, constellation);
  }

  private Precoder repeated(int blocks, Constellation symbols) {
    int size = size();
    ComplexMatrix joint = new ComplexMatrix(blocks * size, blocks * size);
    for (int row = 0; row < blocks * size; row++) {
      for (int i = 0; i < size; i++) {
        joint.set(row, row / size * size + i, re(row % size, i), im(row % size, i));
      }
    }
    return new Precoder(symbols, joint);
  }

  public Constellation constellation() {
    return constellation;
  }

  /** Symbols in a block. */
  public int size() {
    return matrix.rows();
  }

  /** Bits in a block. */
  public int bits() {
    return size() * constellation.bitsPerSymbol();
  }

  /** The real part of the weight of a symbol in x[position]. */
  public double re(int position, int symbol) {
    return matrix.re(position, symbol);
  }

  public double im(int position, int symbol) {
    return matrix.im(position, symbol);
  }

  /** Encodes the block whose labels start at {@code offset} into the same place of re and im. */
  public void encode(int[] labels, int offset, double[] re, double[] im) {
    int size = size();
    for (int k = 0; k < size; k++) {
      re[offset + k] = 0;
      im[offset + k] = 0;
    }
    for (int i = 0; i < size; i++) {
      double x = constellation.real(labels[offset + i]);
      double y = constellation.imaginary(labels[offset + i]);
      for (int k = 0; k < size; k++) {
        re[offset + k] += re(k, i) * x - im(k, i) * y;
        im[offset + k] += re(k, i) * y + im(k, i) * x;
      }
    }
  }

  /**
   * The matrix B of x = Ba, for real variables a. Each symbol has {@code perAxis} of them for its I
   * axis and then as many for any Q axis; they weigh 1, 2, 4... half steps of the constellation.
   */
  ComplexMatrix realGenerator(int perAxis) {
    int perSymbol = constellation.axes() * perAxis;
    ComplexMatrix generator = new ComplexMatrix(size(), size() * perSymbol);
    for (int k = 0; k < size(); k++) {
      for (int a = 0; a < generator.columns(); a++) {
        double weight = constellation.halfStep() * (1 << (a % perAxis));
        double re = weight * re(k, a / perSymbol);
        double im = weight * im(k, a / perSymbol);
        boolean quadrature = a % perSymbol >= perAxis;
        generator.set(k, a, quadrature ? -im : re, quadrature ? re : im);
      }
    }
    return generator;
  }
}
