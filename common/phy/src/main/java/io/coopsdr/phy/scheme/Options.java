package io.coopsdr.phy.scheme;

import io.coopsdr.phy.BadInputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The values of a scheme's declared options. Each getter names the option when it refuses one. */
public final class Options {
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> defaults = new HashMap<>();
  private final Map<String, String> idle = new LinkedHashMap<>();
  private final Set<String> receiverOnly = new LinkedHashSet<>();

  /** The defaults of {@code declared}, overridden by {@code given}. */
  public Options(List<Option> declared, Map<String, String> given) {
    for (Option option : declared) {
      values.put(option.name(), option.defaultValue());
      defaults.put(option.name(), option.defaultValue());
    }
    given.forEach(
        (key, value) -> {
          String name = key.toLowerCase(Locale.ROOT).replace('_', '-');
          if (values.replace(name, value.strip()) == null) {
            throw new BadInputException(
                "unknown option '" + key + "'; the options are " + values.keySet());
          }
        });
  }

  /** Reads options as typed on a command line: {@code --taps 2 --permuted}. */
  public static Options parse(List<Option> declared, String arguments) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String option : (" " + arguments).split("\\s--", -1)) {
      if (!option.isBlank()) {
        String[] words = option.strip().split("[\\s=]+", 2);
        given.put(words[0], words.length > 1 ? words[1] : "true");
      }
    }
    return new Options(declared, given);
  }

  /** Every option's value, in the order of declaration. */
  public Map<String, String> values() {
    return Collections.unmodifiableMap(values);
  }

  /**
   * Notes, where a model or code reads an option, that the other options leave it without effect.
   * The commands then warn a user who set it.
   *
   * @param reason words that follow "has no effect, since", and name the option that wins
   */
  public void idleIf(boolean holds, String name, String reason) {
    var unused = text(name);
    if (holds) {
      idle.putIfAbsent(name, reason);
    }
  }

  /** Notes options of an air code that shape format 1 alone. */
  public void fixedByMode(String... names) {
    Arrays.stream(names).forEach(name -> idleIf(true, name, "the mode fixes the code"));
  }

  /** Notes options of an air code that leave the sent samples as they are. */
  public void onlyForReceiver(String... names) {
    receiverOnly.addAll(List.of(names));
  }

  /** The options that {@link #onlyForReceiver} has been given. */
  public Set<String> receiverOnly() {
    return Collections.unmodifiableSet(receiverOnly);
  }

  /** The reasons that {@link #idleIf} has been given, by option. */
  public Map<String, String> idle() {
    return Collections.unmodifiableMap(idle);
  }

  /** Whether an option's value differs from its default. */
  public boolean isChanged(String name) {
    return !text(name).equalsIgnoreCase(defaults.get(name));
  }

  public String text(String name) {
    String value = values.get(name);
    if (value == null) {
      throw new IllegalStateException("option '" + name + "' was not declared");
    }
    return value;
  }

  public boolean isSet(String name) {
    return !text(name).isEmpty();
  }

  public boolean flag(String name) {
    return choice(name, "false", "true").equals("true");
  }

  /** The one of {@code allowed} that the value spells, in any letter case. */
  public String choice(String name, String... allowed) {
    return Arrays.stream(allowed)
        .filter(text(name)::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> refuse(name, "one of " + String.join(", ", allowed)));
  }

  /** The one of {@code allowed} whose text the value spells, with hyphens for underscores. */
  public <E extends Enum<E>> E constant(String name, E[] allowed) {
    List<String> spellings =
        Arrays.stream(allowed)
            .map(e -> e.toString().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    return allowed[spellings.indexOf(choice(name, spellings.toArray(String[]::new)))];
  }

  /** A whole number, or {@code fallback} if the option is not set. */
  public int integerOr(String name, int min, int max, int fallback) {
    return isSet(name) ? integer(name, min, max) : fallback;
  }

  public int integer(String name, int min, int max) {
    return (int) number(name, text(name), min, max, true);
  }

  public double number(String name, double min, double max) {
    return number(name, text(name), min, max, false);
  }

  private double number(String name, String text, double min, double max, boolean whole) {
    double value;
    try {
      value = Double.parseDouble(text);
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!(value >= min && value <= max) || (whole && value != Math.rint(value))) {
      throw refuse(
          name,
          whole
              ? "whole, from " + (long) min + " to " + (long) max
              : "numeric, from " + min + " to " + max);
    }
    return value;
  }

  /** A comma-separated list of whole numbers. */
  public int[] integers(String name, int min, int max) {
    return items(name).stream()
        .mapToInt(item -> (int) number(name, item, min, max, true))
        .toArray();
  }

  /** A comma-separated list of numbers. */
  public double[] numbers(String name, double min, double max) {
    return items(name).stream().mapToDouble(item -> number(name, item, min, max, false)).toArray();
  }

  /** The parts of a comma-separated value. */
  public List<String> items(String name) {
    return Arrays.stream(text(name).split(",", -1)).map(String::strip).toList();
  }

  private BadInputException refuse(String name, String expected) {
    return new BadInputException(name + " is '" + text(name) + "' but must be " + expected);
  }
}
