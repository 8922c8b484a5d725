package io.coopsdr.cli.experiment;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A configuration key, or a short name for one, and the values that a sweep gives it. */
record Variable(String name, List<String> values) {
  static final String SNR = "snr";
  static final String SKEW = "skew";

  private static final String NUMBER = "([-+]?\\d{1,15}(?:\\.\\d{1,15})?)\\s*";
  private static final Pattern RANGE =
      Pattern.compile(NUMBER + ":\\s*" + NUMBER + ":\\s*" + NUMBER + "([^\\d:.]*)");

  /** Reads {@code KEY=A,B,C}, {@code KEY=FIRST:STEP:LAST}, or {@code KEY=A,B;C,D} for lists. */
  static Variable parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[1].matches("[\\s,;]*")) {
      throw new BadInputException(
          "'" + text + "' has no values; write it like snr=0:4:20 or scheme=sf,zp");
    }
    List<String> values = new ArrayList<>();
    for (String item : sides[1].split(sides[1].contains(";") ? ";" : ",", -1)) {
      Matcher range = RANGE.matcher(item.strip());
      if (range.matches()) {
        addRange(range, values);
      } else if (!item.isBlank()) {
        values.add(item.strip());
      }
    }
    return new Variable(
        sides[0].strip().toLowerCase(Locale.ROOT), values.stream().distinct().toList());
  }

  private static void addRange(Matcher range, List<String> values) {
    BigDecimal step = new BigDecimal(range.group(2));
    BigDecimal last = new BigDecimal(range.group(3));
    BigDecimal first = new BigDecimal(range.group(1));
    if (step.signum() <= 0 || first.compareTo(last) > 0) {
      throw new BadInputException(
          "'" + range.group() + "' gives no value; a range rises, as in 0:4:20");
    }
    for (BigDecimal value = first;
        value.compareTo(last) <= 0 && values.size() <= Run.MAX_RUNS;
        value = value.add(step)) {
      values.add(value.stripTrailingZeros().toPlainString() + range.group(4));
    }
  }

  /** Whether the key that it stands for depends on the number of relays, so it is set last. */
  static boolean dependsOnRelays(String name) {
    return name.equals(SNR) || name.equals(SKEW);
  }

  /** The key that a name stands for. */
  static String keyOf(String name, Config config) {
    int relays = config.get(LinkKeys.RELAYS);
    return switch (name) {
      case SNR ->
          ChannelKeys.SNR.nameFor(relays == 0 ? "source-destination" : "relays-destination");
      case SKEW -> NodeKeys.SKEW.nameFor(NodeId.relay(Math.max(1, relays)).name());
      default -> name.contains(".") ? name : "link." + name;
    };
  }
}
