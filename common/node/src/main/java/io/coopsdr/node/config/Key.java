package io.coopsdr.node.config;

import io.coopsdr.phy.BadInputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A setting, declared once: its name ({@code section.name}), its default as a user would type it,
 * its limits, one or two sentences of description, and when it has no effect. An empty default
 * leaves it unset.
 */
public final class Key<T> {
  static final String AUTO = "auto";

  private static final int MAX_LIST_LENGTH = 64;

  private final String name;
  private final String defaultText;
  private final String description;
  private final String allowed;
  private final Function<String, T> parser;
  private final Scope scope;
  private final Kind kind;
  private final Reach reach;

  /**
   * When a key acts.
   *
   * @param presets values that commands set by themselves, and so write into saved runs
   * @param anyRadio whether it acts on other radios than the one whose table it is in
   */
  private record Reach(List<Idle> idle, List<String> presets, boolean anyRadio) {
    static final Reach ALWAYS = new Reach(List.of(), List.of(), false);
  }

  /** What the reader and the writer must know of a value. */
  enum Kind {
    PLAIN,
    PATH,
    SECRET
  }

  private Key(
      String name,
      String defaultText,
      String description,
      String allowed,
      Function<String, T> parser,
      Scope scope,
      Kind kind,
      Reach reach) {
    this.name = name;
    this.defaultText = defaultText;
    this.description = description;
    this.allowed = allowed;
    this.parser = parser;
    this.scope = scope;
    this.kind = kind;
    this.reach = reach;
  }

  /**
   * A key of any type.
   *
   * @param allowed the values that it takes, in a few words for {@code config --keys}
   * @param parser throws {@link BadInputException} with the cure for a value that it refuses
   */
  public static <T> Key<T> of(
      String name, String defaultText, String allowed, Function<String, T> parser, String about) {
    return new Key<>(
        name, defaultText, about, allowed, parser, Scope.SHARED, Kind.PLAIN, Reach.ALWAYS);
  }

  public static Key<Double> quantity(
      String name, String defaultText, Quantity unit, double min, double max, String about) {
    String range = unit.format(min) + " to " + unit.format(max);
    return of(name, defaultText, range, text -> within(unit.parse(text), min, max, range), about);
  }

  /** A list, given as a TOML array or with commas between the values. */
  public static Key<List<Double>> quantities(
      String name, String defaultText, Quantity unit, double min, double max, String about) {
    Key<Double> item = quantity(name, "", unit, min, max, about);
    Function<String, List<Double>> parser =
        text -> {
          String[] items = text.split(",", -1);
          within(items.length, 1, MAX_LIST_LENGTH, "at most " + MAX_LIST_LENGTH + " values");
          return Arrays.stream(items).map(item::parse).toList();
        };
    return of(name, defaultText, "list, each " + item.allowed, parser, about);
  }

  public static Key<Integer> integer(
      String name, String defaultText, int min, int max, String about) {
    Key<Long> wide = count(name, defaultText, Quantity.NUMBER, min, max, about);
    return of(name, defaultText, wide.allowed, text -> wide.parse(text).intValue(), about);
  }

  /** A whole number that may have a unit or outgrow an {@code int}. */
  public static Key<Long> count(
      String name, String defaultText, Quantity unit, long min, long max, String about) {
    String range = unit.format((double) min) + " to " + unit.format((double) max);
    Function<String, Long> parser =
        text -> (long) within((double) unit.parseWhole(text), (double) min, (double) max, range);
    return of(name, defaultText, range, parser, about);
  }

  public static Key<Boolean> flag(String name, boolean byDefault, String about) {
    Function<String, Boolean> parser =
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true", "yes", "on", "1" -> true;
              case "false", "no", "off", "0" -> false;
              default -> throw new BadInputException("use true or false");
            };
    return of(name, Boolean.toString(byDefault), "true, false", parser, about);
  }

  /** One of some words, in any letter case; the value is the word as it is spelled here. */
  public static Key<String> choice(
      String name, String defaultText, List<String> words, String about) {
    String allowed = String.join(", ", words);
    Function<String, String> parser =
        text ->
            words.stream()
                .filter(word -> word.replace('_', '-').equalsIgnoreCase(text.replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new BadInputException("choose one of " + allowed));
    return of(name, defaultText, allowed, parser, about);
  }

  /** A constant of an enum, spelled in lower case with hyphens. */
  public static <E extends Enum<E>> Key<E> choice(String name, E byDefault, String about) {
    List<E> constants = List.of(byDefault.getDeclaringClass().getEnumConstants());
    List<String> words =
        constants.stream().map(e -> e.name().toLowerCase(Locale.ROOT).replace('_', '-')).toList();
    Key<String> word = choice(name, words.get(constants.indexOf(byDefault)), words, about);
    Function<String, E> parser = text -> constants.get(words.indexOf(word.parse(text)));
    return of(name, word.defaultText, word.allowed, parser, about);
  }

  public static Key<String> text(String name, String defaultText, String about) {
    return of(name, defaultText, "text", text -> text, about);
  }

  /** A text that is left out when a configuration is shown or saved. */
  public static Key<String> secret(String name, String about) {
    return new Key<>(
        name, "", about, "text", text -> text, Scope.SHARED, Kind.SECRET, Reach.ALWAYS);
  }

  /** A file or folder. In a configuration file, a relative path starts from that file's folder. */
  public static Key<Path> path(String name, String about) {
    return new Key<>(
        name, "", about, "path", Key::parsePath, Scope.SHARED, Kind.PATH, Reach.ALWAYS);
  }

  /** A path forgets the slash that marks a folder, so that becomes a last element ".". */
  static Path parsePath(String text) {
    try {
      return text.endsWith("/") || text.endsWith(File.separator)
          ? Path.of(text, ".")
          : Path.of(text);
    } catch (InvalidPathException e) {
      throw new BadInputException("this is not a valid path: " + e.getReason(), e);
    }
  }

  private static double within(double value, double min, double max, String range) {
    if (value < min || value > max) {
      throw new BadInputException("use " + range);
    }
    return value;
  }

  /** This key, also taken in {@code [section.relay2]}, {@code [section.relays]} and the like. */
  public Key<T> perNode() {
    return with(Scope.NODE, reach);
  }

  /** This key, also taken in {@code [section.source-relay1]}, {@code [section.relays-relays]}. */
  public Key<T> perLink() {
    return with(Scope.LINK, reach);
  }

  /** This key, which a two-way link sets by itself unless it is given. "auto" says so too. */
  Key<T> orAuto() {
    Function<String, T> either =
        text -> parser.apply(text.equalsIgnoreCase(AUTO) ? defaultText : text);
    return new Key<>(
        name, defaultText, description, allowed + ", " + AUTO, either, scope, kind, reach);
  }

  /** This key, with one more condition under which it has no effect. Put the broadest first. */
  public Key<T> idleIf(Idle condition) {
    return withIdle(reach.idle().size(), condition);
  }

  /** This key, without effect for some values of another. */
  public <U> Key<T> idleIf(Key<U> other, Predicate<? super U> holds) {
    return idleIf(Idle.when(other, holds));
  }

  /** This key, which acts on every radio although it is in one back end's table. */
  public Key<T> onAnyRadio() {
    return with(scope, new Reach(reach.idle(), reach.presets(), true));
  }

  /** This key, with values that commands set by themselves. A saved run is not warned of them. */
  public Key<T> presetTo(String... values) {
    return with(scope, new Reach(reach.idle(), List.of(values), reach.anyRadio()));
  }

  /** This key as a back end's table holds it. */
  Key<T> onRadio(Idle elsewhere) {
    return reach.anyRadio() ? this : withIdle(0, elsewhere);
  }

  private Key<T> withIdle(int position, Idle condition) {
    List<Idle> idle = new ArrayList<>(reach.idle());
    idle.add(position, condition);
    return with(scope, new Reach(List.copyOf(idle), reach.presets(), reach.anyRadio()));
  }

  private Key<T> with(Scope scope, Reach reach) {
    return new Key<>(name, defaultText, description, allowed, parser, scope, kind, reach);
  }

  List<Idle> idleConditions() {
    return reach.idle();
  }

  /** Whether a value is one that is there without the user's doing. */
  boolean isUsual(String text) {
    return isSame(text, defaultText) || reach.presets().stream().anyMatch(p -> isSame(text, p));
  }

  boolean isSame(String one, String other) {
    return one.equalsIgnoreCase(other)
        || (!one.isEmpty() && !other.isEmpty() && Objects.equals(parse(one), parse(other)));
  }

  public String name() {
    return name;
  }

  /** The name that sets this key for one node or link, such as {@code radio.relay2.backend}. */
  public String nameFor(String qualifier) {
    return section() + "." + qualifier + "." + leaf();
  }

  /** Reads a value as typed. */
  public T parse(String text) {
    return parser.apply(text.strip());
  }

  String section() {
    return name.substring(0, name.indexOf('.'));
  }

  String leaf() {
    return name.substring(name.indexOf('.') + 1);
  }

  String defaultText() {
    return defaultText;
  }

  String description() {
    return description;
  }

  String allowed() {
    return allowed;
  }

  Scope scope() {
    return scope;
  }

  Kind kind() {
    return kind;
  }

  @Override
  public String toString() {
    return name;
  }
}
