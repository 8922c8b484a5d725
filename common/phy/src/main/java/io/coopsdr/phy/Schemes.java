package io.coopsdr.phy;

import io.coopsdr.phy.dsttc.DsttcScheme;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.phy.sf.SfScheme;
import io.coopsdr.phy.stfbc.StfbcScheme;
import io.coopsdr.phy.zp.ZpScheme;
import java.util.ArrayList;
import java.util.List;

/** The register of phase II schemes. A new scheme is its package plus one line here. */
public final class Schemes {
  private static final List<Scheme> ALL = register();

  private Schemes() {}

  private static List<Scheme> register() {
    List<Scheme> all = new ArrayList<>();
    all.add(new SfScheme());

    all.add(new StfbcScheme());

    // dsttc
    all.add(new DsttcScheme());

    all.add(new ZpScheme());
    return List.copyOf(all);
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
