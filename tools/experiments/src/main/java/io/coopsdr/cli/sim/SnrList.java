package io.coopsdr.cli.sim;

import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads SNRs as typed: {@code 8,12,16}, or ranges {@code FIRST:STEP:LAST}, or both. */
final class SnrList {
  private static final int MAX_POINTS = 1000;
  private static final int LIMIT_DB = 200;

  private SnrList() {}

  /** The values in the order given, without repeats. */
  static List<Double> parse(String text) {
    List<Double> values = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      List<BigDecimal> parts = Stream.of(item.split(":", -1)).map(SnrList::decibels).toList();
      BigDecimal first = parts.get(0), last = parts.get(parts.size() - 1);
      BigDecimal step = parts.size() == 3 ? parts.get(1) : BigDecimal.ONE;
      if (parts.size() > 3 || step.signum() <= 0 || first.compareTo(last) > 0) {
        throw new BadInputException(
            "--snr cannot read '"
                + item
                + "'; write a rising range as FIRST:STEP:LAST, like 0:4:20");
      }
      for (BigDecimal snr = first; snr.compareTo(last) <= 0; snr = snr.add(step)) {
        values.add(snr.doubleValue());
        if (values.size() > MAX_POINTS) {
          throw new BadInputException(
              "--snr has more than " + MAX_POINTS + " values; use a larger step");
        }
      }
    }
    return values.stream().distinct().toList();
  }

  private static BigDecimal decibels(String text) {
    double value;
    try {
      value = Quantity.DECIBELS.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException("--snr: " + e.getMessage());
    }
    if (Math.abs(value) > LIMIT_DB) {
      throw new BadInputException(
          "--snr has " + text + "; use -" + LIMIT_DB + " to " + LIMIT_DB + " dB");
    }
    return BigDecimal.valueOf(value);
  }
}
