package io.coopsdr.cli.sim;

import io.coopsdr.cli.experiment.internal.Ranges;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads SNRs as typed: {@code 8,12,16}, or ranges {@code FIRST:STEP:LAST}, or both. */
final class SnrList {
  private static final int LIMIT_DB = 200;

  private SnrList() {}

  /** The values in the order given, without repeats. */
  static List<Double> parse(String text) {
    List<Double> values = new ArrayList<>();
    try {
      for (String item : text.split(",", -1)) {
        // Any part of a range may have a unit; a fourth part stays in the third, and is refused.
        String plain =
            Stream.of(item.split(":", 3)).map(SnrList::decibels).collect(Collectors.joining(":"));
        Ranges.expand(plain).forEach(value -> values.add(Double.valueOf(value)));
      }
    } catch (BadInputException e) {
      throw new BadInputException("--snr: " + e.getMessage(), e);
    }
    if (values.size() > Ranges.MAX_VALUES) {
      throw new BadInputException(
          "--snr has more than " + Ranges.MAX_VALUES + " values; use a larger step");
    }
    return values.stream().distinct().toList();
  }

  private static String decibels(String text) {
    double value = Quantity.DECIBELS.parse(text);
    if (Math.abs(value) > LIMIT_DB) {
      throw new BadInputException(
          text + " is out of range; use -" + LIMIT_DB + " to " + LIMIT_DB + " dB");
    }
    return BigDecimal.valueOf(value).toString();
  }
}
