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
    if (text.matches("(?is)\\s*(link\\.)?key\\b.*")) {
      throw new BadInputException(
          "a sweep saves the values that it varies, so give link.key with --key-file");
    } else if (sides.length < 2 || sides[1].matches("[\\s,;]*")) {
      throw new BadInputException(
          "'" + text + "' has no values; write it like snr=0:4:20 or scheme=sf,zp");
    }
    String name = sides[0].strip().toLowerCase(Locale.ROOT);
    List<String> values = new ArrayList<>();
    for (String item : sides[1].split(sides[1].contains(";") || isPosition(name) ? ";" : ",", -1)) {
      if (!item.isBlank()) {
        values.addAll(isPosition(name) ? positions(item.strip()) : Ranges.expand(item.strip()));
      }
    }
    return new Variable(name, values.stream().distinct().toList());
  }

  static boolean isPosition(String name) {
    return name.matches("node\\.(.*\\.)?position");
  }

  /** Reads {@code X,Y}, either of which may be a range. */
  private static List<String> positions(String item) {
    String[] axes = item.split(",", -1);
    if (axes.length != 2) {
      throw new BadInputException(
          "'" + item + "' is no position; write X,Y;X,Y or, to move along a line, 10:20:90,0");
    }
    List<String> ys = Ranges.expand(axes[1].strip());
    return Ranges.expand(axes[0].strip()).stream()
        .flatMap(x -> ys.stream().map(y -> x + "," + y))
        .limit(Ranges.MAX_VALUES + 1)
        .toList();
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
