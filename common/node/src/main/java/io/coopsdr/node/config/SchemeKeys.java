package io.coopsdr.node.config;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A table for each scheme, made of its air options. */
final class SchemeKeys {
  private SchemeKeys() {}

  static List<Section> sections() {
    return Schemes.all().stream()
        .filter(scheme -> !scheme.airOptions().isEmpty())
        .map(
            scheme ->
                new Section(
                    scheme.title(),
                    scheme.airOptions().stream().<Key<?>>map(o -> keyOf(scheme, o)).toList()))
        .toList();
  }

  /** The values in a scheme's table, by the names of its options. */
  static Map<String, String> values(Config config, Scheme scheme) {
    Map<String, String> values = new HashMap<>();
    for (Option option : scheme.airOptions()) {
      config.find(keyOf(scheme, option)).ifPresent(value -> values.put(option.name(), value));
    }
    return values;
  }

  private static Key<String> keyOf(Scheme scheme, Option option) {
    String name = scheme.name() + "." + option.name().replace('-', '_');
    return Key.text(name, option.defaultValue(), option.description())
        .idleIf(at -> unused(at, scheme).map(why -> why + fault(at.config(), scheme, option)))
        .idleIf(at -> idleInCode(at.config(), scheme, option));
  }

  private static Optional<String> unused(Site at, Scheme scheme) {
    return Idle.when(LinkKeys.SCHEME, used -> !used.name().equals(scheme.name()))
        .reason(at)
        .or(() -> LinkKeys.NO_PHASE_TWO.reason(at));
  }

  private static Optional<String> idleInCode(Config config, Scheme scheme, Option option) {
    Options options = new Options(scheme.airOptions(), values(config, scheme));
    LinkKeys.air(config).takeNotes(options);
    return Optional.ofNullable(options.idle().get(option.name()));
  }

  /**
   * What a scheme that is not in use would say of a value. The blame goes to the options that are
   * refused on their own, or to all if only their combination is.
   */
  private static String fault(Config config, Scheme scheme, Option option) {
    Map<String, String> values = values(config, scheme);
    Optional<String> together = refusal(scheme, values);
    if (together.isEmpty()) {
      return "";
    }
    Map<String, String> alone = new HashMap<>();
    values.forEach(
        (name, text) -> refusal(scheme, Map.of(name, text)).ifPresent(why -> alone.put(name, why)));
    return (alone.isEmpty() ? together : Optional.ofNullable(alone.get(option.name())))
        .map(why -> ", and " + scheme.name() + " would refuse it: " + why)
        .orElse("");
  }

  /** Empty if the values suit some number of relays. */
  private static Optional<String> refusal(Scheme scheme, Map<String, String> values) {
    String first = null;
    for (int relays = 1; relays <= scheme.maxRelays(); relays++) {
      try {
        var unused = scheme.airCode(relays, new Options(scheme.airOptions(), values));
        return Optional.empty();
      } catch (BadInputException e) {
        first = first == null ? e.getMessage() : first;
      }
    }
    return Optional.ofNullable(first);
  }
}
