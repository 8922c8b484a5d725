package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.experiment.SweepPlan.Step;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code sweep} and {@code compare} share: their options, and the running of a plan. */
final class SweepOptions {
  private static final String REPORT = "report.html";
  private static final long MAX_ERRORS = 1_000_000;

  /** Enough for the errors at 1%, the lowest rate for which the report gives an SNR. */
  private static final long FRAMES_PER_ERROR = 100;

  @Parameters(
      paramLabel = "FOLDER",
      description =
          "Where the runs and "
              + REPORT
              + " go. The same command again finishes an interrupted sweep, and one with more values or frames extends it.")
  private Path folder = Path.of("");

  @Mixin private ConfigOptions configOptions = new ConfigOptions();

  @Option(
      names = "--frames",
      paramLabel = "N",
      description =
          "Frames at each point (default: 500); with --min-errors, the most (default: 100 times as many).")
  private @Nullable String frames;

  @Option(
      names = "--min-errors",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description =
          "Run each point until N frames are lost, and end a curve at the SNR where --frames are too few for that.")
  private long minErrors;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the fading and the noise.")
  private @Nullable String seed;

  @Option(names = "--save-iq", description = SaveOptions.IQ_HELP)
  private boolean saveIq;

  @Option(names = "--json", description = "Print each point's summary as a JSON line.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  Config config() {
    if (minErrors < 0 || minErrors > MAX_ERRORS) {
      throw new BadInputException(
          "--min-errors is "
              + minErrors
              + "; use 1 to "
              + MAX_ERRORS
              + ", or 0 to run all --frames");
    }
    Config config =
        configOptions.load().withOption(TrafficKeys.FRAMES, frames).withOption(LinkKeys.SEED, seed);
    return runsToErrors() && config.find(TrafficKeys.FRAMES).isEmpty()
        ? config.with(TrafficKeys.FRAMES, FRAMES_PER_ERROR * minErrors)
        : config;
  }

  boolean runsToErrors() {
    return minErrors > 0;
  }

  /**
   * Runs what is not saved yet, writes the report, and returns the exit status.
   *
   * @param heldEqual what the report is to say of the curves' terms
   */
  int run(List<Step> steps, String defaultTitle, List<String> heldEqual, CommandLine line)
      throws IOException {
    String axis = steps.get(0).variables().keySet().stream().findFirst().orElse("");
    report.checkAxis(axis, steps.stream().map(Step::config).toList());
    SweepFolder saved = new SweepFolder(folder, steps);
    Set<Run> points = new LinkedHashSet<>();
    for (int n = 0; n < steps.size(); n++) {
      Step step = steps.get(n);
      String progress = (n + 1) + "/" + steps.size();
      Effort effort = new Effort(minErrors, step.config().get(TrafficKeys.FRAMES));
      Run lower = runsToErrors() ? pointBelow(step, steps.subList(0, n), saved) : null;
      if (lower != null && saved.pointOf(step) == null && effort.endsCurve(lower)) {
        leaveOut(step, progress, "too few frames would be lost", line);
        continue;
      }
      Run point;
      try {
        point = measure(step, effort, lower, saved);
      } catch (Stall stall) {
        leaveOut(step, progress, String.valueOf(stall.getMessage()), line);
        continue;
      }
      if (point == null) {
        line.getErr()
            .println("coopsdr: the sweep was cut short; the same command goes on from here");
        return Program.FAILED;
      }
      points.add(point);
      print(step, point, progress, line.getOut());
    }
    int named = points.size();
    if (points.addAll(saved.points())) {
      line.getErr()
          .println("The report also has the folder's other points: " + (points.size() - named));
    }
    if (points.isEmpty()) {
      line.getErr().println("coopsdr: no point could be measured; raise the SNR");
      return Program.FAILED;
    }
    if (!heldEqual.isEmpty()) {
      OutputFile.writeText(
          folder.resolve(Report.HELD_EQUAL_FILE), true, String.join("\n", heldEqual) + "\n");
      heldEqual.forEach((json ? line.getErr() : line.getOut())::println);
    }
    writeReport(List.copyOf(points), axis, defaultTitle, line);
    Program.checkOutput(line.getOut());
    return 0;
  }

  private void leaveOut(Step step, String progress, String reason, CommandLine line) {
    (json ? line.getErr() : line.getOut())
        .printf("%7s  %s: left out, since %s%n", progress, step.describe(), reason);
  }

  private static @Nullable Run pointBelow(Step step, List<Step> earlier, SweepFolder saved) {
    return earlier.stream()
        .filter(other -> other.isBelow(step) && saved.pointOf(other) != null)
        .reduce((best, other) -> best.isBelow(other) ? other : best)
        .map(saved::pointOf)
        .orElse(null);
  }

  /** The point once it has had its effort, or null if a run was cut short. */
  private @Nullable Run measure(Step step, Effort effort, @Nullable Run lower, SweepFolder saved)
      throws IOException {
    while (true) {
      Run point = saved.pointOf(step);
      long next =
          point == null
              ? effort.nextFrames(0, 0, lower)
              : effort.nextFrames(point.framesSent(), point.framesLost(), lower);
      if (next == 0) {
        return point;
      } else if (!saved.extend(step, next, saveIq)) {
        return null;
      }
    }
  }

  private void writeReport(List<Run> points, String axis, String defaultTitle, CommandLine line)
      throws IOException {
    KnownChannel known = report.knownChannel(points, List.of(folder), line.getErr());
    known.saveIn(folder);
    Experiment experiment = report.experiment(points, axis.isEmpty() ? null : axis);
    Report files =
        report.report(experiment, known, List.of(folder), defaultTitle, true, line.getErr());
    files.writePage(folder.resolve(REPORT));
    files.writeCsv(folder.resolve("report.csv"));
    files.writeMat(folder.resolve("report.mat"));
    files.writeFigures(folder.resolve("figures"));
    Thresholds thresholds = new Thresholds(experiment, known);
    if (experiment.axis().isSnr()) {
      OutputFile.writeText(folder.resolve("gains.csv"), true, thresholds.csv());
    }
    if (!json) {
      thresholds.lines().forEach(line.getOut()::println);
    }
    line.getErr().println("The report is " + folder.resolve(REPORT));
  }

  private void print(Step step, Run point, String progress, PrintWriter out) {
    if (json) {
      ObjectNode line = step.identity().put("run", point.name());
      point.parts().stream().map(Run::name).forEach(line.putArray("runs")::add);
      out.println(line.setAll((ObjectNode) point.summary()).toString());
    } else {
      out.printf(
          "%7s  %s: lost %d of %d frames%n",
          progress, step.describe(), point.framesLost(), point.framesSent());
    }
    out.flush();
  }
}
