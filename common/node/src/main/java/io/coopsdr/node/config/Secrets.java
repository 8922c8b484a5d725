package io.coopsdr.node.config;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises a mistyped secret, so that the error message does not repeat it. */
final class Secrets {
  private Secrets() {}

  private static Stream<Key<?>> keys() {
    return Config.keys().stream().filter(key -> key.kind() == Key.Kind.SECRET);
  }

  /** The secret key whose name starts this one and runs on, as in {@code link.key:hush}. */
  static Optional<Key<?>> runOn(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    return keys()
        .filter(key -> lower.startsWith(key.name()) && !lower.equals(key.name()))
        .findAny();
  }

  /** Whether a line of a configuration file looks as if it sets a secret. */
  static boolean mayBeIn(String line) {
    String tables = "(?i)\\s*(\\w+\\.|\\w+\\s*=\\s*\\{.*\\b)?";
    return keys().anyMatch(key -> line.matches(tables + key.leaf() + "\\b.*"));
  }
}
