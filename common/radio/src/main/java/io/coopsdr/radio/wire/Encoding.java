package io.coopsdr.radio.wire;

/** How samples are packed: all the I values, then all the Q values. */
public enum Encoding {
  /** No values, only a count. They read as zeros. */
  NONE(0),
  /** Signed bytes in units of 1/128, rounded and clipped as by an 8-bit converter. */
  INT8(1),
  /** IEEE 754 single precision. */
  FLOAT32(4);

  private final int bytesPerValue;

  Encoding(int bytesPerValue) {
    this.bytesPerValue = bytesPerValue;
  }

  /** The size of one I or Q value, which is also the encoding's code on the wire. */
  int bytesPerValue() {
    return bytesPerValue;
  }

  /** The size of {@code count} packed samples. */
  public int bytesFor(int count) {
    return 2 * bytesPerValue * count;
  }
}
