package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.scheme.CodeRate;
import io.coopsdr.phy.scheme.Mode;
import org.jspecify.annotations.Nullable;

/**
 * How a frame's payload is sent. Each header names its frame's format.
 *
 * @param mode null in version 1, which leaves the modulation to the scheme and its options
 */
public record FrameFormat(@Nullable Mode mode, Code code) {
  static final int FIRST_VERSION = 1;
  static final int VERSION_WITH_MODES = 2;

  /** The families of outer code. */
  public enum Code {
    NONE,
    CONVOLUTIONAL,
    LDPC
  }

  /** The format that a link's settings ask its relays to send. */
  public static FrameFormat of(AirConfig config) {
    return config.mode() == Mode.FORMAT_1
        ? new FrameFormat(null, config.outerCode() ? Code.CONVOLUTIONAL : Code.NONE)
        : new FrameFormat(config.scheme().mode(config.mode()), Code.LDPC);
  }

  /** The same mode with the K=7 code in place of LDPC, to compare the two. */
  public FrameFormat convolutional() {
    if (!hasConvolutionalTwin()) {
      throw new BadInputException("the K=7 code has no rate 5/6; choose a mode of another rate");
    }
    return new FrameFormat(mode, Code.CONVOLUTIONAL);
  }

  boolean hasConvolutionalTwin() {
    return rate() != CodeRate.R5_6;
  }

  /** The mode's number, or {@link Mode#FORMAT_1}. */
  public int modeNumber() {
    return mode == null ? Mode.FORMAT_1 : mode.number();
  }

  /** Whether the outer code has rate 1/2 or less. */
  public boolean isRobust() {
    return code != Code.NONE && rate().unrepeated() == CodeRate.R1_2;
  }

  /** The fewest bits that a message's segments hold, whatever its outer code needs. */
  int leastAirBits(int messageBits) {
    return mode == null ? messageBits : rate().codedBits(messageBits);
  }

  OuterCode newOuterCode(int stepBits) {
    CodeRate rate = rate().unrepeated();
    return switch (code) {
      case NONE -> new Uncoded();
      case CONVOLUTIONAL -> new TerminatedCode(rate);
      case LDPC -> new LdpcWords(rate.numerator(), rate.denominator(), stepBits);
    };
  }

  private CodeRate rate() {
    return mode == null ? CodeRate.R1_2 : mode.codeRate();
  }
}
