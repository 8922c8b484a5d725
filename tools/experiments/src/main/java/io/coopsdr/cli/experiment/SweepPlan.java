package io.coopsdr.cli.experiment;

import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out every combination of a sweep's cases and variables, and checks each before any runs. */
final class SweepPlan {
  /** A named set of values, which becomes one curve. */
  record Case(String label, Map<String, String> values) {
    /** Reads {@code LABEL: KEY=VALUE KEY=VALUE}; the label may be left out. */
    static Case parse(String text) {
      int colon = text.lastIndexOf(':', text.contains("=") ? text.indexOf('=') : text.length());
      Map<String, String> values = new LinkedHashMap<>();
      for (String assignment : text.substring(colon + 1).strip().split("\\s+(?=[\\w.-]+=)", -1)) {
        String[] sides = assignment.split("=", 2);
        if (sides.length == 2) {
          values.put(sides[0].strip().toLowerCase(Locale.ROOT), sides[1]);
        } else if (colon < 0 || !assignment.isEmpty()) {
          throw new BadInputException(
              "cannot read --case '" + text + "'; write it like 'one relay: relays=1'");
        }
      }
      return new Case((colon < 0 ? text : text.substring(0, colon)).strip(), values);
    }
  }

  /** One run. */
  record Step(String label, Map<String, String> variables, Config config) {
    String describe() {
      return SweepPlan.describe(label, variables);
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
    try {
      for (var value :
          Stream.concat(each.values().entrySet().stream(), variables.entrySet().stream())
              .sorted(Comparator.comparing(entry -> Variable.dependsOnRelays(entry.getKey())))
              .toList()) {
        config = config.with(Variable.keyOf(value.getKey(), config), value.getValue());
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
