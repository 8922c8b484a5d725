package io.coopsdr.node.config;

import io.coopsdr.phy.BadInputException;
import java.util.List;
import java.util.Locale;

/** The reference to the keys. It is made from their declarations, so it covers a plugin's too. */
final class KeyReference {
  private KeyReference() {}

  /** The keys whose name or description holds a text, in any letter case, table by table. */
  static String write(String sought) {
    String lower = sought.toLowerCase(Locale.ROOT);
    StringBuilder out = new StringBuilder();
    for (Section section : Sections.ALL) {
      List<Key<?>> keys = section.keys().stream().filter(key -> mentions(key, lower)).toList();
      if (!keys.isEmpty()) {
        out.append(out.isEmpty() ? "" : "\n");
        out.append("[%s]: %s\n".formatted(section.name(), section.title()));
        keys.forEach(key -> out.append(entry(key)));
      }
    }
    if (out.isEmpty()) {
      throw new BadInputException("no key mentions '" + sought + "'; --keys alone lists them all");
    }
    return out.toString();
  }

  private static boolean mentions(Key<?> key, String lower) {
    return key.name().contains(lower.replace('-', '_'))
        || key.description().toLowerCase(Locale.ROOT).contains(lower);
  }

  private static String entry(Key<?> key) {
    String value = key.defaultText().isEmpty() ? ", unset" : " = " + key.defaultText();
    String scope =
        switch (key.scope()) {
          case SHARED -> "";
          case NODE -> "; per node";
          case LINK -> "; per link";
        };
    return "  %s%s (%s%s)\n".formatted(key.name(), value, key.allowed(), scope)
        + key.description().replaceAll("(.{1,90})(?: |$)", "      $1\n");
  }
}
