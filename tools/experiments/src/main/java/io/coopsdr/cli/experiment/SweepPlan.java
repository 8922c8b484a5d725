package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out every combination of a sweep's cases and variables, and checks each before any runs. */
final class SweepPlan {
  /** A named set of values, which becomes one curve. */
  record Case(String label, Map<String, String> values) {
    /** A label may hold "=" or ":", so it ends at the colon that a space and a key follow. */
    private static final Pattern LABEL =
        Pattern.compile("(?s)(.*):(?=\\s+[\\w.-]+\\s*=|\\s*$)|(.*?):(?=[\\w.-]+\\s*=)");

    /** Reads {@code LABEL: KEY=VALUE KEY=VALUE}; the label may be left out. */
    static Case parse(String text) {
      Matcher label = LABEL.matcher(text);
      int colon = label.lookingAt() ? label.end() - 1 : -1;
      Map<String, String> values = new LinkedHashMap<>();
      for (String assignment : text.substring(colon + 1).strip().split("\\s+(?=[\\w.-]+=)", -1)) {
        String[] sides = assignment.split("=", 2);
        if (sides.length == 2) {
          String name = sides[0].strip().toLowerCase(Locale.ROOT);
          if (values.put(name, sides[1]) != null) {
            throw new BadInputException("--case '" + text + "' sets " + name + " twice; keep one");
          }
        } else if (colon < 0 || !assignment.isEmpty()) {
          throw new BadInputException(
              "cannot read --case '" + text + "'; write it like 'one relay: relays=1'");
        }
      }
      return new Case((colon < 0 ? text : text.substring(0, colon)).strip(), values);
    }
  }

  /** One point. */
  record Step(String label, Map<String, String> variables, Config config) {
    String describe() {
      return SweepPlan.describe(label, variables);
    }

    Object point() {
      return Settings.point(label, variables);
    }

    ObjectNode identity() {
      ObjectNode fields = JsonNodeFactory.instance.objectNode().put("label", label);
      variables.forEach(fields.putObject("variables")::put);
      return fields;
    }

    /** Whether this is a point of the other's curve, at a lower SNR on an x axis of SNR. */
    boolean isBelow(Step other) {
      List<String> names = List.copyOf(variables.keySet());
      return label.equals(other.label)
          && !names.isEmpty()
          && names.get(0).endsWith(Variable.SNR)
          && names.stream()
              .skip(1)
              .allMatch(name -> Objects.equals(variables.get(name), other.variables.get(name)))
          && snrDb() < other.snrDb();
    }

    private double snrDb() {
      return Quantity.DECIBELS.parse(variables.values().iterator().next());
    }
  }

  private SweepPlan() {}

  /** The runs in order; the first variable changes fastest. */
  static List<Step> of(Config base, List<Case> cases, List<Variable> variables) {
    double count = Math.max(1, cases.size());
    for (Variable variable : variables) {
      count *= variable.values().size();
    }
    if (count > Run.MAX_RUNS) {
      throw new BadInputException(
          "a sweep has at most " + Run.MAX_RUNS + " runs; give fewer values");
    } else if (variables.stream().map(Variable::name).distinct().count() < variables.size()) {
      throw new BadInputException("a key is varied twice; give all its values in one --vary");
    }
    Set<String> labels = new HashSet<>();
    for (Case each : cases) {
      if (!labels.add(each.label())) {
        throw new BadInputException(
            "two cases have the label '"
                + each.label()
                + "', and would be drawn as one curve; give each its own");
      }
    }
    List<Step> steps = new ArrayList<>();
    for (Case each : cases.isEmpty() ? List.of(new Case("", Map.of())) : cases) {
      for (int n = 0; n < count / Math.max(1, cases.size()); n++) {
        Map<String, String> values = new LinkedHashMap<>();
        int rest = n;
        for (Variable variable : variables) {
          values.put(variable.name(), variable.values().get(rest % variable.values().size()));
          rest /= variable.values().size();
        }
        steps.add(step(base, each, values));
      }
    }
    return steps;
  }

  private static Step step(Config base, Case each, Map<String, String> variables) {
    Config config = base;
    Map<String, String> setBy = new HashMap<>();
    try {
      for (var value :
          Stream.concat(each.values().entrySet().stream(), variables.entrySet().stream())
              .sorted(Comparator.comparing(entry -> Variable.dependsOnRelays(entry.getKey())))
              .toList()) {
        String key = Variable.keyOf(value.getKey(), config);
        config = config.with(key, value.getValue());
        String earlier = setBy.put(Settings.nameOf(key, value.getValue()), value.toString());
        if (earlier != null) {
          throw new BadInputException(
              "%s would replace %s; set a key in a --case or in one --vary, not in both"
                  .formatted(value, earlier));
        }
      }
      if (Traffic.hasInput(config) || config.find(TrafficKeys.FRAMES).orElse(1L) == 0) {
        throw new BadInputException(
            "a sweep sends a fixed number of test frames; unset the source's input and pass --frames");
      }
      return new Step(each.label(), variables, Demo.resolve(inLockstepIfPossible(config)));
    } catch (BadInputException e) {
      throw new BadInputException(describe(each.label(), variables) + ": " + e.getMessage(), e);
    }
  }

  /** Lockstep makes a run repeatable, and independent of the machine's load. */
  private static Config inLockstepIfPossible(Config config) {
    boolean emulated =
        Radios.nodesOn(config, "emulator").equals(NodeId.all(config.get(LinkKeys.RELAYS)))
            && config.given().keySet().stream()
                .noneMatch(
                    key ->
                        key.endsWith(".send_backend")
                            && !config.given().getOrDefault(key, "").isEmpty());
    boolean lockstep =
        config.given().containsKey(EmulatorKeys.LOCKSTEP.name())
            ? config.get(EmulatorKeys.LOCKSTEP)
            : emulated;
    return lockstep
        ? config.with(EmulatorKeys.LOCKSTEP, true).with(ScheduleKeys.WARM_UP, "0 s")
        : config;
  }

  private static String describe(String label, Map<String, String> variables) {
    return Stream.concat(Stream.of(label), variables.entrySet().stream().map(Object::toString))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }
}
