package io.coopsdr.phy.detect;

/**
 * A Gray-coded square constellation of unit mean energy. A point's label holds the I axis in its
 * low bits and the Q axis above them; on an axis of one bit, 1 is the positive level.
 */
public enum Constellation {
  BPSK("bpsk", 1, 1),
  QPSK("qpsk", 2, 1),
  QAM16("16qam", 2, 2),
  QAM64("64qam", 2, 3);

  private final String spelling;
  private final int axes;
  private final int bitsPerAxis;
  private final double halfStep;

  Constellation(String spelling, int axes, int bitsPerAxis) {
    this.spelling = spelling;
    this.axes = axes;
    this.bitsPerAxis = bitsPerAxis;
    int levels = 1 << bitsPerAxis;
    halfStep = Math.sqrt(3.0 / (axes * (levels * levels - 1)));
  }

  public int bitsPerSymbol() {
    return axes * bitsPerAxis;
  }

  public double real(int label) {
    return amplitude(label & (levels() - 1));
  }

  public double imaginary(int label) {
    return axes == 1 ? 0 : amplitude(label >> bitsPerAxis);
  }

  /** The name as an option spells it. */
  @Override
  public String toString() {
    return spelling;
  }

  /** 1 for a real constellation, otherwise 2. */
  int axes() {
    return axes;
  }

  public int bitsPerAxis() {
    return bitsPerAxis;
  }

  int levels() {
    return 1 << bitsPerAxis;
  }

  /** The levels of an axis are the odd multiples of this. */
  public double halfStep() {
    return halfStep;
  }

  /** An axis's share of the label when it is at {@code level}, counted from the lowest. */
  int labelBits(int axis, int level) {
    return (level ^ (level >> 1)) << (axis * bitsPerAxis);
  }

  private double amplitude(int gray) {
    int level = gray ^ (gray >> 1) ^ (gray >> 2); // undoes the Gray code for up to three bits
    return (2 * level + 1 - levels()) * halfStep;
  }
}
