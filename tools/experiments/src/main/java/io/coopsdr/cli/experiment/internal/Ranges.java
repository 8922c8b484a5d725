package io.coopsdr.cli.experiment.internal;

import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code FIRST:STEP:LAST}, or {@code FIRST:LAST} for steps of 1, with a unit at the end. */
public final class Ranges {
  /** A longer range is cut off one value after this many, for the caller to refuse. */
  public static final int MAX_VALUES = 1000;

  private static final String NUMBER =
      "\\s*([-+]?\\d{1,40}(?:\\.\\d{1,40})?(?:[eE][-+]?\\d{1,3})?)\\s*";
  private static final Pattern RANGE =
      Pattern.compile(NUMBER + ":(?:" + NUMBER + ":)?" + NUMBER + "([^\\d:.]*)");

  private Ranges() {}

  /** The values of a range, each with its unit. Any other text is its own one value. */
  public static List<String> expand(String text) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      return List.of(text);
    }
    BigDecimal first = new BigDecimal(range.group(1)), last = new BigDecimal(range.group(3));
    BigDecimal step = range.group(2) == null ? BigDecimal.ONE : new BigDecimal(range.group(2));
    if (step.signum() <= 0 || first.compareTo(last) > 0) {
      throw new BadInputException(
          "'" + text + "' gives no value; a range rises, as FIRST:STEP:LAST, like 0:4:20");
    }
    return Stream.iterate(first, value -> value.compareTo(last) <= 0, step::add)
        .limit(MAX_VALUES + 1)
        .map(value -> value.stripTrailingZeros().toPlainString() + range.group(4))
        .toList();
  }
}
