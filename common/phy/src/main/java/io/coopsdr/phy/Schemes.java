package io.coopsdr.phy;

import io.coopsdr.phy.internal.Services;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Scheme;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The register of phase II schemes, in the order of their air ids. A jar adds one by naming its
 * class in {@code META-INF/services/io.coopsdr.phy.scheme.Scheme}.
 */
public final class Schemes {
  private static final int MAX_AIR_ID = 7;
  private static final int MAX_RELAYS = 8;
  private static final List<Scheme> ALL = register(Services.load(Scheme.class));

  private Schemes() {}

  private static List<Scheme> register(List<Scheme> found) {
    Services.checkNames(found, Scheme::name);
    Services.checkDistinct(found, scheme -> "air id " + scheme.airId());
    for (Scheme scheme : found) {
      String provider = scheme.getClass().getName();
      if (scheme.airId() < 0 || scheme.airId() > MAX_AIR_ID) {
        throw new BadInputException(
            "%s has air id %d; use 0 to %d".formatted(provider, scheme.airId(), MAX_AIR_ID));
      } else if (scheme.name().equals("wifi")) {
        throw new BadInputException(provider + " is named 'wifi', which means phase I; rename it");
      } else if (scheme.maxRelays() < 1 || scheme.maxRelays() > MAX_RELAYS) {
        throw new BadInputException(
            "%s takes %d relays; use 1 to %d".formatted(provider, scheme.maxRelays(), MAX_RELAYS));
      }
      checkOptions(provider, scheme.modelOptions());
      checkOptions(provider, scheme.airOptions());
    }
    return found.stream().sorted(Comparator.comparingInt(Scheme::airId)).toList();
  }

  private static void checkOptions(String provider, List<Option> options) {
    Set<String> names = new HashSet<>();
    for (Option option : options) {
      if (!option.name().matches("[a-z][a-z0-9-]*")) {
        throw new BadInputException(
            "%s has an option '%s'; use a lower-case letter, then letters, digits or -"
                .formatted(provider, option.name()));
      } else if (!names.add(option.name())) {
        throw new BadInputException(
            "%s has the option '%s' twice".formatted(provider, option.name()));
      }
    }
  }

  public static List<Scheme> all() {
    return ALL;
  }

  public static List<String> names() {
    return ALL.stream().map(Scheme::name).toList();
  }

  /** The scheme of this name, in any letter case. */
  public static Scheme named(String name) {
    for (Scheme scheme : ALL) {
      if (scheme.name().equalsIgnoreCase(name.strip())) {
        return scheme;
      }
    }
    throw new BadInputException(
        "unknown scheme '%s'; choose one of %s, or name a plugin in COOPSDR_PLUGINS"
            .formatted(name, String.join(", ", names())));
  }
}
