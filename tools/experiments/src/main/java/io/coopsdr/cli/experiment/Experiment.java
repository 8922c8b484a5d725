package io.coopsdr.cli.experiment;

import io.coopsdr.node.config.Config;
import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Sorts runs into curves: one setting goes on the x axis, and the others tell the curves apart. */
final class Experiment {
  /** Keys that differ from run to run without bearing on the result. */
  private static final String INCIDENTAL =
      "source\\.session|emulator\\.(host|port|patience)|schedule\\.warm_up|(dashboard|recording)\\..*|destination\\.(timeout|output|force)";

  /** Runs in the order of the x axis. */
  record Curve(String label, List<Run> runs) {}

  private final List<Run> runs;
  private final Map<Run, Map<String, String>> variables = new HashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Axis axis;
  private final List<Curve> curves = new ArrayList<>();

  Experiment(List<Run> runs, @Nullable String chosenAxis) {
    this.runs = runs;
    boolean swept =
        runs.stream().noneMatch(run -> run.variables().isEmpty() && run.text("label").isEmpty());
    List<String> differing = swept ? List.of() : differingKeys();
    for (Run run : runs) {
      Map<String, String> own = swept ? run.variables() : new LinkedHashMap<>();
      differing.forEach(key -> own.put(key, valueOf(run.config(), key)));
      variables.put(run, own);
      names.addAll(own.keySet());
    }
    if (chosenAxis != null && !names.contains(chosenAxis)) {
      throw new BadInputException(
          "--x is '" + chosenAxis + "', but what varies in these runs is " + names);
    }
    String name = chosenAxis != null ? chosenAxis : defaultAxis(swept);
    axis = new Axis(name, runs.stream().map(run -> valueOnAxis(run, name)).toList());
    Map<String, List<Run>> byLabel = new LinkedHashMap<>();
    runs.forEach(
        run -> byLabel.computeIfAbsent(label(run, swept), label -> new ArrayList<>()).add(run));
    byLabel.forEach(
        (label, members) ->
            curves.add(
                new Curve(
                    label, members.stream().sorted(Comparator.comparingDouble(this::x)).toList())));
  }

  private List<String> differingKeys() {
    Set<String> keys = new TreeSet<>();
    runs.forEach(run -> keys.addAll(run.config().given().keySet()));
    return keys.stream()
        .filter(key -> !key.matches(INCIDENTAL))
        .filter(key -> runs.stream().map(run -> valueOf(run.config(), key)).distinct().count() > 1)
        .toList();
  }

  /** A key that is not set for one node or link has the value that it has for all. */
  private static String valueOf(Config config, String key) {
    return config
        .given()
        .getOrDefault(key, config.given().getOrDefault(key.replaceFirst("\\..*\\.", "."), ""));
  }

  /** A sweep's first variable; otherwise an SNR, if one varies; otherwise the runs' own names. */
  private String defaultAxis(boolean swept) {
    return names.stream()
        .filter(name -> swept || name.endsWith(Variable.SNR))
        .findFirst()
        .orElse(names.size() == 1 ? names.iterator().next() : "");
  }

  private String valueOnAxis(Run run, String name) {
    String label = run.text("label");
    return name.isEmpty() ? (label.isEmpty() ? run.name() : label) : value(run, name);
  }

  private String label(Run run, boolean swept) {
    List<String> parts = new ArrayList<>();
    if (swept && runs.stream().map(Run::group).distinct().count() > 1) {
      parts.add(run.group());
    }
    if (!axis.name().isEmpty()) {
      parts.add(run.text("label"));
      names.stream()
          .filter(name -> !name.equals(axis.name()) && !value(run, name).isEmpty())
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

  /** The settings that vary. */
  Set<String> names() {
    return names;
  }

  String value(Run run, String name) {
    return variables.getOrDefault(run, Map.of()).getOrDefault(name, "");
  }

  /** A run's place on the x axis, as typed. */
  String textOnAxis(Run run) {
    return valueOnAxis(run, axis.name());
  }

  double x(Run run) {
    return axis.position(textOnAxis(run));
  }
}
