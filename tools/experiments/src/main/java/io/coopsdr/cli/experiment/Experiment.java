package io.coopsdr.cli.experiment;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts runs into curves: one setting goes on the x axis, and the others tell the curves apart. */
final class Experiment {
  /** Runs in the order of the x axis. */
  record Curve(String label, List<Run> runs) {
    Config config() {
      return runs.get(0).config();
    }

    int relays() {
      return config().get(LinkKeys.RELAYS);
    }

    String scheme() {
      return config().get(LinkKeys.SCHEME).name().toUpperCase(Locale.ROOT);
    }
  }

  private final List<Run> runs;
  private final Map<Run, Map<String, String>> variables = new HashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final String setting;
  private final boolean perBit;
  private final Axis axis;
  private final List<Curve> curves = new ArrayList<>();

  /**
   * @param perBit whether an axis of SNR is to show Eb/N0
   */
  Experiment(List<Run> runs, @Nullable String chosenAxis, boolean perBit) {
    this.runs = runs;
    this.perBit = perBit;
    boolean swept =
        runs.stream().noneMatch(run -> run.variables().isEmpty() && run.text("label").isEmpty());
    Set<String> differing = swept ? Set.of() : Settings.differing(configs(runs));
    for (Run run : runs) {
      Map<String, String> own = swept ? run.variables() : new LinkedHashMap<>();
      differing.forEach(key -> own.put(key, Settings.valueOf(run.config(), key)));
      variables.put(run, own);
      names.addAll(own.keySet());
    }
    if (chosenAxis != null && !names.contains(chosenAxis)) {
      throw new BadInputException(
          "--x is '" + chosenAxis + "', but what varies in these runs is " + names);
    }
    setting = chosenAxis != null ? chosenAxis : defaultAxis(swept);
    if (perBit) {
      checkPerBit(setting, configs(runs));
    }
    axis = new Axis(perBit ? Axis.EBN0 : setting, runs.stream().map(this::textOnAxis).toList());
    boolean grouped = swept && runs.stream().map(Run::group).distinct().count() > 1;
    groupBy(runs, run -> label(run, grouped)).forEach(this::addCurves);
  }

  /** Refuses Eb/N0 for an axis that is not the SNR of an emulated last hop. */
  static void checkPerBit(String setting, List<Config> configs) {
    if (!setting.matches("snr|channel\\.(.*-destination\\.)?snr")
        || !configs.stream().allMatch(config -> Double.isFinite(LastHop.of(config).ebn0Db()))) {
      throw new BadInputException(
          "--ebn0 needs the SNR of an emulated link to the destination on the x axis, as in --vary snr=0:4:20, at a fixed rate");
    }
  }

  private static List<Config> configs(List<Run> runs) {
    return runs.stream().map(Run::config).toList();
  }

  private static Map<String, List<Run>> groupBy(List<Run> runs, Function<Run, String> label) {
    return runs.stream()
        .collect(Collectors.groupingBy(label, LinkedHashMap::new, Collectors.toList()));
  }

  /** Runs that share a label are still several curves if their other settings differ. */
  private void addCurves(String label, List<Run> members) {
    boolean overlap = members.stream().map(this::x).distinct().count() < members.size();
    Set<String> keys =
        overlap && !setting.isEmpty()
            ? Settings.differingBesides(names, configs(members))
            : Set.of();
    groupBy(
            members,
            run ->
                label
                    + keys.stream()
                        .map(key -> ", " + key + " " + Settings.valueOf(run.config(), key))
                        .collect(Collectors.joining()))
        .forEach(
            (full, own) ->
                curves.add(
                    new Curve(
                        full, own.stream().sorted(Comparator.comparingDouble(this::x)).toList())));
  }

  /** A sweep's first variable; otherwise an SNR, if one varies; otherwise the runs' own names. */
  private String defaultAxis(boolean swept) {
    return names.stream()
        .filter(name -> swept || name.endsWith(Variable.SNR))
        .findFirst()
        .orElse(names.size() == 1 ? names.iterator().next() : "");
  }

  private String label(Run run, boolean grouped) {
    List<String> parts = new ArrayList<>();
    if (grouped) {
      parts.add(run.group());
    }
    if (!setting.isEmpty()) {
      parts.add(run.text("label"));
      names.stream()
          .filter(name -> !name.equals(setting) && !value(run, name).isEmpty())
          .forEach(name -> parts.add(name + " " + value(run, name)));
    }
    parts.removeIf(String::isEmpty);
    return parts.isEmpty() ? "Measured" : String.join(", ", parts);
  }

  List<Run> runs() {
    return runs;
  }

  List<Curve> curves() {
    return curves;
  }

  Axis axis() {
    return axis;
  }

  /** The setting that the x axis stands for; empty for the runs themselves. */
  String setting() {
    return setting;
  }

  /** The settings that vary. */
  Set<String> names() {
    return names;
  }

  String value(Run run, String name) {
    return variables.getOrDefault(run, Map.of()).getOrDefault(name, "");
  }

  /** A run's place on the x axis: as typed, but the destination's SNR as it arrives there. */
  String textOnAxis(Run run) {
    double decibels = perBit ? run.lastHop().ebn0Db() : run.lastHop().snrDb();
    if ((perBit || setting.equals(Variable.SNR)) && Double.isFinite(decibels)) {
      return Double.toString(Math.round(100 * decibels) / 100.0);
    }
    String label = run.text("label");
    return setting.isEmpty() ? (label.isEmpty() ? run.name() : label) : value(run, setting);
  }

  double x(Run run) {
    return axis.position(textOnAxis(run));
  }
}
