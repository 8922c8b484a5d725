package io.coopsdr.node.config;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.tomlj.Toml;

/** Writes a configuration with every default filled in, so that a run can be repeated. */
final class ConfigWriter {
  private ConfigWriter() {}

  static String write(Map<String, String> given) {
    boolean twoWay = LinkKeys.TWO_WAY.parse(given.getOrDefault(LinkKeys.TWO_WAY.name(), "false"));
    StringBuilder out = new StringBuilder("version = " + Config.VERSION + "\n");
    Set<String> unused = Sections.ofUnusedPlugins(given);
    for (Section section : Sections.ALL) {
      out.append("\n# ").append(section.title()).append("\n[" + section.name() + "]\n");
      Map<String, String> narrower = new TreeMap<>();
      for (Key<?> key : section.keys()) {
        if (key.kind() == Key.Kind.SECRET) {
          continue;
        }
        boolean adapts = twoWay && key.allowed().endsWith(", " + Key.AUTO);
        String value = given.getOrDefault(key.name(), adapts ? Key.AUTO : key.defaultText());
        out.append(key.description().replaceAll("(.{1,96})(?: |$)", "# $1\n"));
        // A run that makes no use of a plugin must open where that plugin is missing.
        boolean spare = unused.contains(section.name()) && value.equals(key.defaultText());
        out.append(value.isEmpty() || spare ? "# " : "").append(line(key, value));
        for (String qualifier : key.scope().qualifiers()) {
          String own = given.get(key.nameFor(qualifier));
          if (own != null) {
            narrower.merge(qualifier, line(key, own), String::concat);
          }
        }
      }
      narrower.forEach(
          (qualifier, lines) ->
              out.append("\n[" + section.name() + "." + qualifier + "]\n" + lines));
    }
    return out.toString();
  }

  private static String line(Key<?> key, String value) {
    boolean bare = value.matches("true|false|0|-?[1-9]\\d{0,17}");
    return key.leaf() + " = " + (bare ? value : "\"" + Toml.tomlEscape(value) + "\"") + "\n";
  }
}
