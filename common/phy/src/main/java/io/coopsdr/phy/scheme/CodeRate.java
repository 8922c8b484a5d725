package io.coopsdr.phy.scheme;

/** The rate of a mode's outer code. Those under 1/2 repeat the bits of the code of rate 1/2. */
public enum CodeRate {
  R1_4(1, 4),
  R1_3(1, 3),
  R1_2(1, 2),
  R2_3(2, 3),
  R3_4(3, 4),
  R5_6(5, 6);

  private final int numerator;
  private final int denominator;

  CodeRate(int numerator, int denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  public int numerator() {
    return numerator;
  }

  public int denominator() {
    return denominator;
  }

  /** The rate of the code itself, before any repetition. */
  public CodeRate unrepeated() {
    return value() < R1_2.value() ? R1_2 : this;
  }

  public double value() {
    return (double) numerator / denominator;
  }

  /** The fewest coded bits that carry a message at this rate or below. */
  public int codedBits(int messageBits) {
    return (messageBits * denominator + numerator - 1) / numerator;
  }

  /** The rate as a fraction, such as 3/4. */
  @Override
  public String toString() {
    return numerator + "/" + denominator;
  }
}
