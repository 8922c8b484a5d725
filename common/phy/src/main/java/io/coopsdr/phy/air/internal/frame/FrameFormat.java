package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;

/**
 * How a frame's payload is sent. Each header names its frame's format.
 *
 * @param bitsPerSymbol the modulation, or {@link #SCHEMES_MODULATION}
 */
public record FrameFormat(int version, int bitsPerSymbol, Code code, Rate rate) {
  static final int FIRST_VERSION = 1;

  /** Version 1 leaves the modulation to the scheme and its options. */
  public static final int SCHEMES_MODULATION = 0;

  /** The families of outer code. */
  public enum Code {
    NONE,
    CONVOLUTIONAL
  }

  /** Message bits over coded bits, without a tail. */
  public record Rate(int numerator, int denominator) {}

  /** The format that a link's settings ask its relays to send. */
  public static FrameFormat of(AirConfig config) {
    return config.outerCode()
        ? new FrameFormat(FIRST_VERSION, SCHEMES_MODULATION, Code.CONVOLUTIONAL, new Rate(1, 2))
        : new FrameFormat(FIRST_VERSION, SCHEMES_MODULATION, Code.NONE, new Rate(1, 1));
  }

  OuterCode newOuterCode() {
    return switch (code) {
      case NONE -> new Uncoded();
      case CONVOLUTIONAL -> new TerminatedCode(rate);
    };
  }
}
