package io.coopsdr.cli.experiment;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares runs' settings by what they mean, whichever release saved them. */
final class Settings {
  /** Keys that differ from run to run without bearing on the result. */
  private static final String INCIDENTAL =
      "source\\.session|emulator\\.(host|port|patience)|schedule\\.warm_up|(dashboard|recording)\\..*|destination\\.(timeout|output|force)";

  private static final Map<String, String> DEFAULTS = asSaved(Config.defaults()).given();

  private Settings() {}

  /** The configuration as a run folder gives it back: without secrets, and with absolute paths. */
  static Config asSaved(Config config) {
    return Config.parse(RunLog.savedForm(config));
  }

  /** The keys that bear on a result and differ among some configurations. */
  static Set<String> differing(List<Config> configs) {
    Set<String> keys = new TreeSet<>();
    configs.forEach(config -> keys.addAll(config.given().keySet()));
    keys.removeIf(
        key -> {
          List<String> typed =
              configs.stream().map(config -> valueOf(config, key)).distinct().toList();
          return typed.size() == 1
              || key.matches(INCIDENTAL)
              || typed.stream().map(Settings::plain).distinct().count() == 1;
        });
    return keys;
  }

  /** As {@link #differing}, but for the count of frames and the keys that some names stand for. */
  static Set<String> differingBesides(Collection<String> names, List<Config> configs) {
    Set<String> keys = differing(configs);
    keys.remove(TrafficKeys.FRAMES.name());
    for (Config config : configs) {
      for (String name : names) {
        String key = Variable.keyOf(name, config).replace('-', '_');
        keys.removeIf(each -> each.replace('-', '_').equals(key));
      }
    }
    return keys;
  }

  /** The one name under which a configuration keeps a key, however it was typed. */
  static String nameOf(String key, String value) {
    return Config.defaults().with(key, value).given().keySet().iterator().next();
  }

  /** A key that is not set for one node or link has the value that it has for all. */
  static String valueOf(Config config, String key) {
    String forAll = key.replaceFirst("\\..*\\.", ".");
    Map<String, String> given = config.given();
    return given.getOrDefault(key, given.getOrDefault(forAll, DEFAULTS.getOrDefault(forAll, "")));
  }

  /** What tells one point of a sweep from another. */
  static Object point(String label, Map<String, String> variables) {
    Map<String, String> values = new TreeMap<>();
    variables.forEach((name, value) -> values.put(name, plain(value)));
    return List.of(label, values);
  }

  /** One spelling for {@code 10}, {@code 10.0} and {@code 10 dB}. */
  private static String plain(String value) {
    if (value.contains(",")) {
      return Stream.of(value.split(",", -1))
          .map(item -> plain(item.strip()))
          .collect(Collectors.joining(","));
    }
    if (!value.matches("-?\\d+")) {
      // "ms" is a rate as well as a time.
      for (Quantity unit :
          Stream.concat(Stream.of(Quantity.SECONDS), Stream.of(Quantity.values())).toList()) {
        try {
          return BigDecimal.valueOf(unit.parse(value)).stripTrailingZeros().toPlainString();
        } catch (BadInputException anotherUnit) {
          // The next may fit.
        }
      }
    }
    return value;
  }
}
