package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.cli.experiment.SweepPlan.Step;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep's saved runs. It takes more points and more frames, and never replaces a whole run. */
final class SweepFolder {
  private final Path folder;
  private final Map<Object, Run> points = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();

  /** Reads what is saved, and refuses a folder that these steps cannot go on with. */
  SweepFolder(Path folder, List<Step> steps) throws IOException {
    this.folder = folder;
    Map<Object, Step> planned = new HashMap<>();
    steps.forEach(step -> planned.put(step.point(), step));
    List<Run> whole = new ArrayList<>();
    for (Path saved : runFolders()) {
      if (Run.isFinished(saved)) {
        Run run = new Run(saved);
        Step own = planned.get(keyOf(run));
        checkBelongs(run, own != null ? own : stepOfSameCase(run, steps));
        if (isWhole(run)) {
          whole.add(run);
          taken.add(run.name());
        }
      }
    }
    Run.pooled(whole).forEach(run -> points.putIfAbsent(keyOf(run), run));
  }

  private static Object keyOf(Run run) {
    return Settings.point(run.text("label"), run.variables());
  }

  private List<Path> runFolders() throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    } else if (!Files.isDirectory(folder)) {
      throw refusal("it is a file");
    }
    try (Stream<Path> listing = Files.list(folder)) {
      List<Path> entries = listing.sorted().toList();
      List<Path> runs =
          entries.stream()
              .filter(
                  entry ->
                      Files.isDirectory(entry)
                          && String.valueOf(entry.getFileName()).matches("run-\\d{4,}"))
              .toList();
      if (runs.isEmpty() && !entries.isEmpty()) {
        throw refusal("it has " + entries.get(0).getFileName() + " and no runs");
      }
      return runs;
    }
  }

  private Step stepOfSameCase(Run run, List<Step> steps) {
    Set<String> names = steps.get(0).variables().keySet();
    if (!run.variables().keySet().equals(names)) {
      throw refusal(
          "its runs vary " + run.variables().keySet() + ", and this command varies " + names);
    }
    String label = run.text("label");
    return steps.stream()
        .filter(step -> step.label().equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                refusal(
                    label.isEmpty()
                        ? "it has no cases"
                        : "it has the case '" + label + "', which this command lacks"));
  }

  private void checkBelongs(Run run, Step step) {
    Config there = run.config().with(LinkKeys.SEED, run.firstSeed());
    Config here = Settings.asSaved(step.config());
    Set<String> keys = Settings.differingBesides(step.variables().keySet(), List.of(there, here));
    if (!keys.isEmpty()) {
      throw refusal(
          keys.stream()
              .map(
                  key ->
                      "%s is %s in %s and %s here"
                          .formatted(key, show(there, key), run.name(), show(here, key)))
              .collect(Collectors.joining(", ")));
    }
  }

  private static String show(Config config, String key) {
    String value = Settings.valueOf(config, key);
    return value.isEmpty() ? "unset" : value;
  }

  private BadInputException refusal(String difference) {
    return new BadInputException(
        "%s holds something other than this sweep: %s. A sweep can take more values or frames; for anything else, name a new folder"
            .formatted(folder, difference));
  }

  private static boolean isWhole(Run run) {
    return !run.summary().has("error")
        && !run.summary().path("interrupted").asBoolean()
        && run.framesSent() >= run.config().find(TrafficKeys.FRAMES).orElse(0L);
  }

  /** All that is saved of a step's point. */
  @Nullable Run pointOf(Step step) {
    return points.get(step.point());
  }

  List<Run> points() {
    return List.copyOf(points.values());
  }

  /**
   * Adds a run of some frames to a step's point, and tells whether it ran to its end.
   *
   * @throws Stall if an emulated two-way link cannot finish it
   */
  boolean extend(Step step, long frames, boolean saveIq) throws IOException {
    Run point = pointOf(step);
    Path runFolder = freeFolder();
    ObjectNode identity = step.identity();
    Config config = step.config().with(TrafficKeys.FRAMES, frames);
    if (point != null) {
      identity.put(Run.FIRST_SEED, point.firstSeed());
      config = config.with(LinkKeys.SEED, nextSeed(point));
    }
    config = saveIq ? RunLog.withIq(config, runFolder) : config;
    try (RunLog log = new RunLog(runFolder, Demo.NAME, identity)) {
      if (config.get(EmulatorKeys.LOCKSTEP)) {
        Consumer<RunningLink> logging = log::attach;
        Demo.runOnThreads(config, logging.andThen(Stall::watch));
      } else {
        Demo.run(config, log::attach);
      }
    }
    Run run = new Run(runFolder);
    if (!isWhole(run)) {
      return false;
    } else if (point == null) {
      points.put(step.point(), run);
    } else {
      point.add(run);
    }
    taken.add(run.name());
    return true;
  }

  /** The first of a series that the sweep's seed fixes and the point has not used. */
  private static long nextSeed(Run point) {
    List<Long> used = point.parts().stream().map(run -> run.config().get(LinkKeys.SEED)).toList();
    // 53 bits survive a JSON reader that has only doubles.
    return new SplittableRandom(point.firstSeed())
        .longs(0, 1L << 53)
        .filter(seed -> !used.contains(seed))
        .findFirst()
        .orElseThrow();
  }

  /** The lowest number that no whole run has, so that one which was cut short is replaced. */
  private Path freeFolder() {
    for (int number = 1; ; number++) {
      String name = String.format(Locale.ROOT, "run-%04d", number);
      if (!taken.contains(name)) {
        return folder.resolve(name);
      }
    }
  }
}
