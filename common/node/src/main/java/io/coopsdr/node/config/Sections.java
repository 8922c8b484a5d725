package io.coopsdr.node.config;

import io.coopsdr.node.internal.Plugins;
import io.coopsdr.node.radio.Backend;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.telemetry.DashboardKeys;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The register of all keys: the tables listed here, and those that schemes and back ends bring. */
final class Sections {
  static final List<Section> ALL = register();

  private Sections() {}

  private static List<Section> register() {
    List<Section> all = new ArrayList<>();
    all.add(LinkKeys.SECTION);
    all.addAll(SchemeKeys.sections());
    all.add(ScheduleKeys.SECTION);
    all.add(TrafficKeys.SOURCE_SECTION);
    all.add(RelayKeys.SECTION);
    all.add(TrafficKeys.DESTINATION_SECTION);
    all.add(Radios.SECTION);
    for (Backend backend : Radios.backends()) {
      Idle elsewhere = RadioUse.unlessUsed(backend.name());
      for (Section section : backend.sections()) {
        List<Key<?>> keys = section.keys().stream().<Key<?>>map(k -> k.onRadio(elsewhere)).toList();
        all.add(new Section(section.title(), keys, section.check()));
      }
    }
    all.add(DashboardKeys.SECTION);

    Map<String, Section> byName = new HashMap<>();
    for (Section section : all) {
      Section other = byName.put(section.name(), section);
      if (other != null) {
        throw new BadInputException(
            "'%s' and '%s' both have the table [%s]; rename one, or take its jar out of COOPSDR_PLUGINS"
                .formatted(other.title(), section.title(), section.name()));
      }
    }
    return List.copyOf(all);
  }

  /** The tables of the plugins that no value names, such as that of {@code link.scheme}. */
  static Set<String> ofUnusedPlugins(Map<String, String> given) {
    Predicate<String> unused =
        name -> given.values().stream().map(String::strip).noneMatch(name::equalsIgnoreCase);
    Stream<String> schemes =
        Schemes.all().stream().filter(Plugins::isPlugin).map(Scheme::name).filter(unused);
    Stream<String> radios =
        Radios.backends().stream()
            .filter(backend -> Plugins.isPlugin(backend) && unused.test(backend.name()))
            .flatMap(backend -> backend.sections().stream().map(Section::name));
    return Stream.concat(schemes, radios).collect(Collectors.toSet());
  }

  /** A name in lower case, with underscores in its last part and hyphens in its qualifier. */
  static String canonical(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    int leaf = lower.lastIndexOf('.') + 1;
    int qualifier = lower.indexOf('.') + 1;
    return lower.substring(0, qualifier)
        + lower.substring(qualifier, leaf).replace('_', '-')
        + lower.substring(leaf).replace('-', '_');
  }

  /** Whether running programs follow a change of the key of this canonical name. */
  static boolean isLive(String name) {
    if (name.equals(RelayKeys.STRATEGY.name())) {
      return false;
    }
    return Schemes.names().contains(keyOf(name).section())
        || name.matches(
            "link\\.(scheme|mode|rate|outer_code|max_skew)|(schedule|relay|node|channel)\\..*");
  }

  /** The key that a canonical name sets; an unknown name is refused with the nearest valid one. */
  static Key<?> keyOf(String name) {
    String leaf = name.substring(name.lastIndexOf('.') + 1);
    List<Key<?>> keys = Config.keys();
    for (Key<?> key : keys) {
      if (key.leaf().equals(leaf) && spellings(key).contains(name)) {
        return key;
      }
    }
    // A right name in the wrong table is the commonest slip, so the last part counts double.
    String nearest =
        keys.stream()
            .flatMap(key -> spellings(key).stream())
            .min(
                Comparator.comparingInt(
                    valid ->
                        distance(name, valid)
                            + 2 * distance(leaf, valid.substring(valid.lastIndexOf('.') + 1))))
            .orElseThrow();
    String table = name.substring(0, Math.max(0, name.indexOf('.')));
    boolean isForeign =
        !table.isEmpty() && ALL.stream().noneMatch(known -> distance(known.name(), table) <= 2);
    throw new BadInputException(
        "unknown key '%s'; did you mean '%s'?%s"
            .formatted(
                name,
                nearest,
                isForeign ? " A plugin's table needs its jar in COOPSDR_PLUGINS." : ""));
  }

  private static List<String> spellings(Key<?> key) {
    List<String> names = new ArrayList<>(List.of(key.name()));
    key.scope().qualifiers().forEach(qualifier -> names.add(key.nameFor(qualifier)));
    return names;
  }

  /** The Levenshtein distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
