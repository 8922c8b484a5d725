package io.coopsdr.cli.sim;

import io.coopsdr.lab.Link;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns the options that a scheme declares, with and without {@code --air}, into picocli's. */
final class LinkOptions {
  private static final String MODEL_HEADING = "%nThe link:%n",
      AIR_HEADING = "%nThe link, with --air only:%n";

  private LinkOptions() {}

  static void addTo(CommandSpec spec, Scheme scheme) {
    Map<String, Option> model = byName(scheme, false), air = byName(scheme, true);
    ArgGroupSpec.Builder modelGroup =
        ArgGroupSpec.builder().heading(MODEL_HEADING).validate(false).order(1);
    ArgGroupSpec.Builder airGroup =
        ArgGroupSpec.builder().heading(AIR_HEADING).validate(false).order(2);
    for (Option option : model.values()) {
      Option onAir = air.remove(option.name());
      String remark =
          onAir == null
              ? " Not with --air."
              : onAir.equals(option) ? "" : " With --air: " + describe(onAir);
      modelGroup.addArg(toPicocli(option, describe(option) + remark));
    }
    air.values().forEach(option -> airGroup.addArg(toPicocli(option, describe(option))));
    Stream.of(modelGroup, airGroup)
        .filter(group -> !group.args().isEmpty())
        .forEach(group -> spec.addArgGroup(group.build()));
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
      given.put(name, option.typedValues().get(0).toString());
    }
    return new Link(scheme.name(), air, given);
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
    Link.declared(scheme, air).forEach(option -> options.put(option.name(), option));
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
