package io.coopsdr.cli.experiment;

import io.coopsdr.cli.demo.internal.DemoSettings;
import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.cli.experiment.SweepPlan.Step;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.telemetry.DashboardKeys;
import io.coopsdr.phy.BadInputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Refuses a sweep whose axis would not do what its plot says, and warns of other idle settings. */
final class IdleAxes {
  private IdleAxes() {}

  /**
   * @param base the user's settings, before the cases and the variables
   */
  static void check(Config base, List<Case> cases, List<Step> steps, PrintWriter err) {
    Map<String, String> partly = new LinkedHashMap<>();
    for (String axis : steps.get(0).variables().keySet()) {
      checkAxis(axis, steps).ifPresent(reason -> partly.put(axis, reason));
    }
    Map<String, String> inCases = idleInCases(cases, steps);
    Effects.warnIfIdleInAll(
        steps.stream().map(step -> effects(varied(base, step), step)).toList(), err);
    partly.forEach((name, reason) -> Effects.warn(name, reason, err));
    inCases.forEach((name, reason) -> Effects.warn(name, reason, err));
  }

  /** An axis is meant to replace the file's value of its key, so that needs no warning. */
  private static Config varied(Config base, Step step) {
    Config varied = base;
    for (String axis : step.variables().keySet()) {
      String key = Variable.keyOf(axis, step.config());
      String value = step.config().given().get(key);
      if (value != null && base.given().containsKey(key)) {
        varied = varied.with(key, value);
      }
    }
    return varied;
  }

  /** Returns the reason if only some of the runs ignore the axis, as a baseline may. */
  private static Optional<String> checkAxis(String axis, List<Step> steps) {
    Set<String> reasons = new LinkedHashSet<>();
    List<Step> idle = new ArrayList<>();
    for (Step step : steps) {
      String key = Variable.keyOf(axis, step.config());
      Effects effects = effects(axis, step.variables().getOrDefault(axis, ""), step);
      Optional<String> overridden = effects.whyPartial(key);
      Optional<String> reason = effects.whyIdle(key);
      if (overridden.isPresent()) {
        throw new BadInputException(
            "varying %s has no effect%s, since %s; remove the narrower setting, or vary that instead"
                .formatted(
                    name(axis, key),
                    reason.isPresent() ? "" : " on some of its links or nodes",
                    overridden.get()));
      } else if (reason.isPresent()) {
        idle.add(step);
        reasons.add(reason.get());
      }
    }
    String why = String.join(" or ", reasons);
    if (idle.size() == steps.size()) {
      throw new BadInputException(
          "varying %s has no effect, since %s; change that, or vary another key"
              .formatted(name(axis, Variable.keyOf(axis, steps.get(0).config())), why));
    }
    return idle.isEmpty()
        ? Optional.empty()
        : Optional.of("%s, in %d of the %d runs".formatted(why, idle.size(), steps.size()));
  }

  private static String name(String axis, String key) {
    return key.equals(axis) ? axis : axis + " (" + key + ")";
  }

  /**
   * The settings of each case that none of its runs uses. Cases that all come to one are refused.
   */
  private static Map<String, String> idleInCases(List<Case> cases, List<Step> steps) {
    Map<String, String> idle = new LinkedHashMap<>();
    boolean anyActs = false;
    for (Case each : cases) {
      List<Step> runs = steps.stream().filter(step -> step.label().equals(each.label())).toList();
      for (Map.Entry<String, String> setting : each.values().entrySet()) {
        String name = setting.getKey();
        List<Optional<String>> reasons =
            runs.stream()
                .map(
                    run ->
                        effects(name, setting.getValue(), run)
                            .whyIdle(Variable.keyOf(name, run.config())))
                .toList();
        if (!reasons.isEmpty() && reasons.stream().allMatch(Optional::isPresent)) {
          idle.put(name + " in the case '" + each.label() + "'", reasons.get(0).orElseThrow());
        } else {
          anyActs = true;
        }
      }
    }
    if (cases.size() > 1 && !anyActs && !idle.isEmpty()) {
      Map.Entry<String, String> first = idle.entrySet().iterator().next();
      throw new BadInputException(
          "the cases would give the same runs: %s has no effect, since %s"
              .formatted(first.getKey(), first.getValue()));
    }
    return idle;
  }

  /** Judges one value of the sweep. A short name's key need not hold the value as it was typed. */
  private static Effects effects(String name, String value, Step step) {
    String key = Variable.keyOf(name, step.config());
    return effects(key.equals(name) ? Config.defaults().with(key, value) : Config.defaults(), step);
  }

  private static Effects effects(Config given, Step step) {
    return DemoSettings.effects(given, step.config())
        .without(DashboardKeys.SECTION, "a sweep serves no dashboard");
  }
}
