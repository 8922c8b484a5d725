package io.coopsdr.cli.sim;

import io.coopsdr.lab.Link;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.internal.Services;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Scheme;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns the options that a scheme declares, with and without {@code --air}, into picocli's. */
final class LinkOptions {

  private static final Pattern QUANTITY =
      Pattern.compile("(?i)\\d+(\\.\\d+)?\\h*([kmg]|[kmg]?(hz|sps|s/s))");

  private LinkOptions() {}

  static void addTo(CommandSpec spec, Scheme scheme) {
    Map<String, Option> model = byName(scheme, false), air = byName(scheme, true);
    for (String name : Stream.concat(model.keySet().stream(), air.keySet().stream()).toList()) {
      if (spec.findOption("--" + name) != null || name.matches("help|version")) {
        throw Services.optionTaken(scheme, name, "sim");
      }
    }
    List<OptionSpec> both = new ArrayList<>(), modelOnly = new ArrayList<>();
    for (Option option : model.values()) {
      Option onAir = air.remove(option.name());
      String remark =
          onAir == null || onAir.equals(option) ? "" : " With --air: " + describe(onAir);
      (onAir == null ? modelOnly : both).add(toPicocli(option, describe(option) + remark));
    }
    addGroup(spec, "With or without --air", both);
    addGroup(spec, "The paper's model, without --air", modelOnly);
    addGroup(
        spec,
        "With --air",
        air.values().stream().map(option -> toPicocli(option, describe(option))).toList());
  }

  private static void addGroup(CommandSpec spec, String heading, List<OptionSpec> options) {
    if (!options.isEmpty()) {
      ArgGroupSpec.Builder group =
          ArgGroupSpec.builder()
              .heading("%n" + heading + ":%n")
              .validate(false)
              .order(spec.argGroups().size());
      options.forEach(group::addArg);
      spec.addArgGroup(group.build());
    }
  }

  /** The link that the parsed command line describes. */
  static Link read(CommandSpec spec, Scheme scheme, boolean air) {
    Map<String, Option> known = byName(scheme, air);
    Map<String, String> given = new LinkedHashMap<>();
    for (OptionSpec option : matched(spec)) {
      String name = option.longestName().substring(2);
      if (!known.containsKey(name)) {
        throw new BadInputException(
            "--"
                + name
                + (air ? " does not apply with --air" : " needs --air")
                + "; see 'sim "
                + scheme.name()
                + " --help'");
      }
      given.put(name, withoutUnit(option.typedValues().get(0).toString()));
    }
    return new Link(scheme.name(), air, given);
  }

  /** Schemes read plain numbers, so {@code 2k} or {@code 915 MHz} is written out for them. */
  private static String withoutUnit(String value) {
    return QUANTITY.matcher(value.strip()).matches()
        ? BigDecimal.valueOf(Quantity.HERTZ.parse(value)).stripTrailingZeros().toPlainString()
        : value;
  }

  /** The link in short: only the options that the user typed. */
  static String typed(CommandSpec spec, Link link) {
    return matched(spec).stream()
        .map(
            option ->
                " "
                    + option.longestName()
                    + (option.type() == boolean.class ? "" : " " + option.typedValues().get(0)))
        .collect(Collectors.joining("", link.scheme() + (link.air() ? " --air" : ""), ""));
  }

  private static List<OptionSpec> matched(CommandSpec spec) {
    return spec.commandLine().getParseResult().matchedOptions().stream()
        .filter(option -> option.group() != null)
        .toList();
  }

  private static Map<String, Option> byName(Scheme scheme, boolean air) {
    Map<String, Option> options = new LinkedHashMap<>();
    for (Option option : Link.declared(scheme, air)) {
      if (options.put(option.name(), option) != null) {
        throw Services.optionTaken(scheme, option.name(), "sim --air");
      }
    }
    return options;
  }

  private static String describe(Option option) {
    boolean hasDefault = !option.isFlag() && !option.defaultValue().isEmpty();
    return option.description() + (hasDefault ? " Default: " + option.defaultValue() + "." : "");
  }

  private static OptionSpec toPicocli(Option option, String description) {
    return OptionSpec.builder("--" + option.name())
        .type(option.isFlag() ? boolean.class : String.class)
        .paramLabel("X")
        .description(description.replace("%", "%%"))
        .build();
  }
}
