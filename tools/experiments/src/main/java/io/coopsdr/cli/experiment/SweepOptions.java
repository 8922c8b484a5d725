package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code sweep} and {@code compare} share: their options, and the running of a plan. */
final class SweepOptions {
  private static final String REPORT = "report.html";

  @Parameters(
      paramLabel = "FOLDER",
      description =
          "Where the runs and "
              + REPORT
              + " go. The same command again finishes an interrupted sweep.")
  private Path folder = Path.of("");

  @Mixin private ConfigOptions configOptions = new ConfigOptions();

  @Option(names = "--frames", paramLabel = "N", description = "Frames in each run (default: 500).")
  private @Nullable String frames;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the fading and the noise.")
  private @Nullable String seed;

  @Option(names = "--save-iq", description = SaveOptions.IQ_HELP)
  private boolean saveIq;

  @Option(names = "--json", description = "Print each run's summary as a JSON line.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  Config config() {
    return configOptions
        .load()
        .withOption(TrafficKeys.FRAMES, frames)
        .withOption(LinkKeys.SEED, seed);
  }

  /** Runs the steps that are not saved yet, writes the report, and returns the exit status. */
  int run(List<SweepPlan.Step> steps, String defaultTitle, CommandLine line) throws IOException {
    checkFolder(steps);
    List<Run> runs = new ArrayList<>();
    for (SweepPlan.Step step : steps) {
      Path runFolder = folderOf(runs.size());
      if (!Run.isFinished(runFolder) || !isComplete(new Run(runFolder))) {
        execute(step, runFolder);
      }
      Run run = new Run(runFolder);
      if (!isComplete(run)) {
        line.getErr()
            .println("coopsdr: the sweep was cut short; the same command goes on from here");
        return Program.FAILED;
      }
      runs.add(run);
      print(step, run, runs.size() + "/" + steps.size(), line.getOut());
    }
    KnownChannel known = report.knownChannel(runs, List.of(folder), line.getErr());
    known.saveIn(folder);
    String csv =
        report.write(new Experiment(runs, null), known, defaultTitle, folder.resolve(REPORT), true);
    line.getErr().println("The report is " + folder.resolve(REPORT));
    OutputFile.writeText(folder.resolve("report.csv"), true, csv);
    Program.checkOutput(line.getOut());
    return 0;
  }

  private Path folderOf(int index) {
    return folder.resolve(String.format(Locale.ROOT, "run-%04d", index + 1));
  }

  /** Only this very sweep's own files may be replaced. */
  private void checkFolder(List<SweepPlan.Step> steps) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    boolean ours = Files.isDirectory(folder);
    if (ours && !Files.isDirectory(folderOf(0))) {
      try (Stream<Path> entries = Files.list(folder)) {
        ours = entries.findAny().isEmpty();
      }
    }
    for (int n = 0; ours && n < steps.size(); n++) {
      Path saved = folderOf(n).resolve(Run.CONFIG);
      ours =
          !Files.exists(saved)
              || RunLog.savedForm(Config.load(saved))
                  .equals(RunLog.savedForm(steps.get(n).config()));
    }
    if (!ours || Files.exists(folderOf(steps.size()))) {
      throw new BadInputException(
          folder + " holds something other than this sweep; name a new folder");
    }
  }

  private static boolean isComplete(Run run) {
    return !run.summary().has("error")
        && !run.summary().path("interrupted").asBoolean()
        && run.framesSent() >= run.config().get(TrafficKeys.FRAMES);
  }

  private void execute(SweepPlan.Step step, Path runFolder) throws IOException {
    Config config = saveIq ? RunLog.withIq(step.config(), runFolder) : step.config();
    try (RunLog log = new RunLog(runFolder, Demo.NAME, identity(step))) {
      if (config.get(EmulatorKeys.LOCKSTEP)) {
        Demo.runOnThreads(config, log::attach);
      } else {
        Demo.run(config, log::attach);
      }
    }
  }

  private static ObjectNode identity(SweepPlan.Step step) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode().put("label", step.label());
    step.variables().forEach(fields.putObject("variables")::put);
    return fields;
  }

  private void print(SweepPlan.Step step, Run run, String progress, PrintWriter out) {
    if (json) {
      out.println(
          identity(step).put("run", run.name()).setAll((ObjectNode) run.summary()).toString());
    } else {
      out.printf(
          "%7s  %s: lost %d of %d frames%n",
          progress, step.describe(), run.framesLost(), run.framesSent());
    }
    out.flush();
  }
}
