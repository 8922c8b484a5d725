package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.BadInputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a whole link: defaults, then a file, then overrides. It is immutable, and each
 * value in it has passed its key's limits. {@link #checked} tests the combinations.
 */
public final class Config {
  /** The version of the file format. */
  static final int VERSION = 1;

  private static final int MAX_NAME_LENGTH = 100;
  private static final int MAX_VALUE_LENGTH = 4096;

  private final Map<String, String> given;

  private Config(Map<String, String> given) {
    this.given = Collections.unmodifiableMap(given);
  }

  public static Config defaults() {
    return new Config(new TreeMap<>());
  }

  /** Every key, in the order of {@link #toToml}. */
  public static List<Key<?>> keys() {
    return Sections.ALL.stream().flatMap(section -> section.keys().stream()).toList();
  }

  /** Reads a TOML file. */
  public static Config load(Path file) {
    return ConfigReader.read(file);
  }

  /** Reads TOML text, whose relative paths start from the working folder. */
  public static Config parse(String toml) {
    return ConfigReader.read(toml, "configuration", Path.of(""));
  }

  /** A copy with one value, as typed, under a name such as {@code radio.relay2.backend}. */
  public Config with(String name, String text) {
    if (name.length() > MAX_NAME_LENGTH || text.length() > MAX_VALUE_LENGTH) {
      throw new BadInputException(
          "a key has at most " + MAX_NAME_LENGTH + " characters and a value " + MAX_VALUE_LENGTH);
    }
    String canonical = Sections.canonical(name);
    Key<?> key = Sections.keyOf(canonical);
    try {
      if (!text.isBlank() || !key.defaultText().isEmpty()) {
        var unused = key.parse(text);
      }
    } catch (BadInputException e) {
      throw new BadInputException(canonical + " = " + text + ": " + e.getMessage(), e);
    }
    Map<String, String> copy = new TreeMap<>(given);
    copy.put(canonical, text.strip());
    return new Config(copy);
  }

  public Config with(Key<?> key, Object value) {
    return with(key.name(), value.toString());
  }

  /** A copy with the value of a command-line option, if the option was given. */
  public Config withOption(Key<?> key, @Nullable String text) {
    return text == null ? this : with(key, text);
  }

  /** A copy with assignments of the form {@code KEY=VALUE}; a value may be in TOML's brackets. */
  public Config set(String... assignments) {
    Config config = this;
    for (String assignment : assignments) {
      String[] sides = assignment.split("=", 2);
      Key<?> secret = Secrets.runOn(sides[0]).orElse(null);
      if (secret != null) {
        throw new BadInputException("put = between " + secret + " and its value");
      } else if (sides.length < 2) {
        throw new BadInputException(
            "'" + assignment + "' has no value; write KEY=VALUE, such as link.relays=2");
      }
      String value = sides[1].strip();
      if (value.matches("\\[.*]")) {
        value = value.substring(1, value.length() - 1).replaceAll("[\"']", "");
      } else if (value.matches("\".*\"|'.*'")) {
        value = value.substring(1, value.length() - 1);
      }
      config = config.with(sides[0], value);
    }
    return config;
  }

  /** As {@link #set}, checked, and only for the keys that running programs follow. */
  public Config setWhileRunning(String... assignments) {
    Config changed = set(assignments);
    changed.given.forEach(
        (name, text) -> {
          if (!text.equals(given.get(name)) && !Sections.isLive(name)) {
            throw new BadInputException(
                name + " cannot change in mid-run; restart with the new value");
          }
        });
    return changed.checked();
  }

  /** This configuration, once every section has accepted its combination of values. */
  public Config checked() {
    Sections.ALL.forEach(section -> section.check().accept(this));
    return this;
  }

  public <T> T get(Key<T> key) {
    return find(key).orElseThrow(() -> missing(key.name()));
  }

  public <T> T get(Key<T> key, NodeId node) {
    return find(key, node).orElseThrow(() -> missing(key.nameFor(node.name())));
  }

  public <T> T get(Key<T> key, NodeId from, NodeId to) {
    return find(key, from, to).orElseThrow(() -> missing(key.nameFor(from + "-" + to)));
  }

  /** The value of a key that may be unset. */
  public <T> Optional<T> find(Key<T> key) {
    return lookUp(key, List.of());
  }

  public <T> Optional<T> find(Key<T> key, NodeId node) {
    return lookUp(key, Scope.covering(node));
  }

  public <T> Optional<T> find(Key<T> key, NodeId from, NodeId to) {
    return lookUp(key, Scope.covering(from, to, this));
  }

  <T> Optional<T> lookUp(Key<T> key, List<String> qualifiers) {
    String text = given.getOrDefault(winner(key, qualifiers), key.defaultText());
    return text.isEmpty() ? Optional.empty() : Optional.of(key.parse(text));
  }

  /** The first of a key's qualified names that is given, or else its plain name. */
  String winner(Key<?> key, List<String> qualifiers) {
    return qualifiers.stream()
        .map(key::nameFor)
        .filter(given::containsKey)
        .findFirst()
        .orElse(key.name());
  }

  private static BadInputException missing(String name) {
    return new BadInputException(
        name + " is not set; add it to the configuration or pass --set " + name + "=VALUE");
  }

  /** A copy that means the same files wherever it is saved, and from any working folder. */
  public Config withAbsolutePaths() {
    Map<String, String> copy = new TreeMap<>(given);
    copy.replaceAll(
        (name, text) ->
            Sections.keyOf(name).kind() == Key.Kind.PATH && !text.matches("-?")
                ? Key.parsePath(text).toAbsolutePath().toString()
                : text);
    return new Config(copy);
  }

  /** The values that were given, as typed, by name. Secrets are among them. */
  public Map<String, String> given() {
    return given;
  }

  /**
   * The default, range and meaning of each key whose name or description holds a text.
   *
   * @param sought empty for all keys
   */
  public static String describeKeys(String sought) {
    return KeyReference.write(sought);
  }

  /** A commented file with every key's value, defaults included and secrets left out. */
  public String toToml() {
    return ConfigWriter.write(given);
  }
}
