package io.coopsdr.phy;

import io.coopsdr.phy.internal.Services;
import io.coopsdr.phy.scheme.Scheme;
import java.util.Comparator;
import java.util.List;

/**
 * The register of phase II schemes, in the order of their air ids. A jar adds one by naming its
 * class in {@code META-INF/services/io.coopsdr.phy.scheme.Scheme}.
 */
public final class Schemes {
  private static final int MAX_AIR_ID = 7;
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
      }
    }
    return found.stream().sorted(Comparator.comparingInt(Scheme::airId)).toList();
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
        "unknown scheme '" + name + "'; choose one of " + String.join(", ", names()));
  }
}
