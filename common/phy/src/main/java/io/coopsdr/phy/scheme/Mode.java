package io.coopsdr.phy.scheme;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.Constellation;
import java.util.stream.Collectors;

/**
 * A rung of a scheme's ladder, sent in format 2 of the phase II frame.
 *
 * @param number what the header and the user call it, from 1 to {@link #MAX_NUMBER}. Its meaning
 *     never changes once released.
 */
public record Mode(int number, Constellation modulation, CodeRate codeRate) {
  /** Where a mode's number is asked for or reported, this stands for format 1. */
  public static final int FORMAT_1 = 0;

  public static final int MAX_NUMBER = 31;

  public Mode {
    if (number < 1 || number > MAX_NUMBER) {
      throw new IllegalArgumentException(
          "a mode's number is 1 to " + MAX_NUMBER + ", not " + number);
    }
  }

  /**
   * Reads a mode's number as a user types it; an empty text is {@link #FORMAT_1}.
   *
   * @throws BadInputException with the list of the scheme's modes, if it is not one of them
   */
  public static int parseNumber(Scheme scheme, String text) {
    String digits = text.strip();
    if (!digits.matches("\\d{0,9}")) {
      throw unknown(scheme, "'" + digits + "'");
    }
    int number = digits.isEmpty() ? FORMAT_1 : Integer.parseInt(digits);
    return number == FORMAT_1 ? number : scheme.mode(number).number();
  }

  static BadInputException unknown(Scheme scheme, String given) {
    String known = scheme.modes().stream().map(Mode::toString).collect(Collectors.joining(", "));
    return new BadInputException(
        "%s has no mode %s; %s0 for format 1"
            .formatted(
                scheme.name(),
                given,
                known.isEmpty() ? "it takes only " : "choose " + known + ", or "));
  }

  /** Such as "5 (16qam 1/2)". */
  @Override
  public String toString() {
    return number + " (" + modulation + " " + codeRate + ")";
  }
}
