package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.internal.Ranges;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A configuration key, or a short name for one, and the values that a sweep gives it. */
record Variable(String name, List<String> values) {
  static final String SNR = "snr";
  static final String SKEW = "skew";

  /** Reads {@code KEY=A,B,C}, {@code KEY=FIRST:STEP:LAST}, or {@code KEY=A,B;C,D} for lists. */
  static Variable parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[1].matches("[\\s,;]*")) {
      throw new BadInputException(
          "'" + text + "' has no values; write it like snr=0:4:20 or scheme=sf,zp");
    }
    List<String> values = new ArrayList<>();
    for (String item : sides[1].split(sides[1].contains(";") ? ";" : ",", -1)) {
      if (!item.isBlank()) {
        values.addAll(Ranges.expand(item.strip()));
      }
    }
    return new Variable(
        sides[0].strip().toLowerCase(Locale.ROOT), values.stream().distinct().toList());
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
