package io.coopsdr.phy.kit;

import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The checks that every scheme must pass, with its default options. They ask that it keeps the
 * contracts of {@link io.coopsdr.phy.scheme}, not that it is good: SNRs are set from what the
 * scheme itself needs. In JUnit:
 *
 * <pre>
 * &#64;TestFactory
 * Stream&lt;DynamicTest&gt; passesTheKit() {
 *   return SchemeKit.checks(scheme).stream().map(check -&gt; dynamicTest(check.name(), check::run));
 * }
 * </pre>
 */
public final class SchemeKit {
  private SchemeKit() {}

  /** The checks, from the parts to the whole modem, so that the first failure says the most. */
  public static List<Check> checks(Scheme scheme) {
    List<Check> checks = new ArrayList<>(new ModelChecks(scheme).all());
    int usual = Math.min(2, scheme.maxRelays());
    for (int relays : IntStream.of(1, usual, scheme.maxRelays()).distinct().toArray()) {
      String label = relays == 1 ? "1 relay" : relays + " relays";
      checks.addAll(
          new AirCodeChecks(label, relays, () -> scheme.airCode(relays, defaults(scheme))).all());
    }
    for (var modulation : scheme.modes().stream().map(Mode::modulation).distinct().toList()) {
      checks.addAll(
          new AirCodeChecks(
                  modulation + " modes",
                  usual,
                  () -> scheme.airCode(usual, defaults(scheme), modulation))
              .all());
    }
    checks.addAll(new ModemChecks(scheme, usual).all());
    return List.copyOf(checks);
  }

  private static Options defaults(Scheme scheme) {
    return new Options(scheme.airOptions(), Map.of());
  }
}
