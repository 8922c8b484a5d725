package io.coopsdr.cli.sim;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.lab.Link;
import io.coopsdr.lab.Point;
import io.coopsdr.lab.PointFormats;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.StoppingRule;
import io.coopsdr.lab.Sweep;
import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.Plot;
import io.coopsdr.lab.internal.PointPlot;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code coopsdr figures}: regenerates the papers' result figures. */
@Command(
    name = "figures",
    description = "Regenerate the papers' result figures as PDF, SVG, PNG and CSV.",
    sortOptions = false,
    footer = "%nExample: coopsdr figures sf-4 zp --preset full --output figures")
public final class FiguresCommand implements Callable<Integer> {
  /** A curve ends at a point with fewer frames in error, whose rate would be mostly chance. */
  private static final int FLOOR_ERRORS = 10;

  /** Effort is counted in chunks, so slow and fast links get about the same time. */
  enum Preset {
    QUICK(100, 40),
    FULL(1000, 2000);

    final long minErrors;
    final long maxChunks;

    Preset(long minErrors, long maxChunks) {
      this.minErrors = minErrors;
      this.maxChunks = maxChunks;
    }
  }

  private record Job(String name, Figure figure, List<Sweep> sweeps) {}

  @Parameters(
      paramLabel = "NAME",
      split = ",",
      description = "Schemes (sf) or single figures (sf-4). Default: all.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      description = "Where to write NAME.pdf, .svg, .png and .csv (default: figures).")
  private Path folder = Path.of("figures");

  @Option(
      names = "--preset",
      paramLabel = "quick|full",
      description =
          "quick, the default, ends a point at 100 frames in error or 40 chunks, and takes minutes"
              + " for all figures; full at 1000 or 2000.")
  private Preset preset = Preset.QUICK;

  @Option(names = "--quick", description = "The same as --preset quick.")
  private boolean quick;

  @Option(
      names = "--min-errors",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description = "Frames in error per point, instead of the preset's.")
  private @Nullable Long minErrors;

  @Option(
      names = "--max-frames",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description = "The most frames per point, instead of the preset's.")
  private @Nullable Long maxFrames;

  @Option(
      names = "--list",
      description = "List the figures and the sim command of each curve, and run nothing.")
  private boolean list;

  @Mixin private RunOptions options = new RunOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  FiguresCommand() {}

  @Override
  public Integer call() throws IOException {
    if (quick && preset != Preset.QUICK) {
      throw new BadInputException("--quick and --preset disagree; give only one");
    }
    List<Job> jobs = select();
    if (list) {
      jobs.forEach(this::describe);
      return 0;
    }
    OutputFile.createFolder(folder);
    for (Job job : jobs) {
      OutputFile.check(file(job, ".csv"), options.force);
      for (Drawing.Format format : Drawing.Format.values()) {
        OutputFile.check(file(job, format.extension()), options.force);
      }
    }
    List<Sweep> sweeps = jobs.stream().flatMap(job -> job.sweeps().stream()).toList();
    CheckpointFile checkpoint = new CheckpointFile(options, sweeps, spec.commandLine().getErr());
    Map<Job, Map<String, List<Point>>> results = new LinkedHashMap<>();
    try (ChunkRunner runner = options.openRunner(spec)) {
      Simulation simulation = new Simulation(runner, checkpoint.checkpoint());
      for (Job job : jobs) {
        results.put(job, simulate(job, simulation, checkpoint));
      }
    }
    // Files come last, so that those of an interrupted run do not stand in the way of resuming it.
    for (Map.Entry<Job, Map<String, List<Point>>> result : results.entrySet()) {
      write(result.getKey(), result.getValue());
    }
    checkpoint.finish();
    say(
        "Wrote "
            + jobs.size()
            + (jobs.size() == 1 ? " figure" : " figures")
            + " as PDF, SVG, PNG and CSV to "
            + folder);
    Program.checkOutput(spec.commandLine().getOut());
    return 0;
  }

  private List<Job> select() {
    List<String> wanted =
        names.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
    List<String> known = new ArrayList<>();
    List<Job> jobs = new ArrayList<>();
    for (Scheme scheme : Schemes.all()) {
      known.add(scheme.name());
      for (Figure figure : scheme.figures()) {
        String name = scheme.name() + "-" + figure.number();
        known.add(name);
        if (wanted.isEmpty() || wanted.contains(scheme.name()) || wanted.contains(name)) {
          jobs.add(
              new Job(
                  name,
                  figure,
                  figure.curves().stream().map(curve -> sweep(scheme, figure, curve)).toList()));
        }
      }
    }
    for (String name : wanted) {
      if (!known.contains(name)) {
        throw new BadInputException(
            "there is no figure '" + name + "'; choose from " + String.join(", ", known));
      }
    }
    return jobs;
  }

  private Sweep sweep(Scheme scheme, Figure figure, Figure.Curve curve) {
    Link link = Link.parse(scheme, false, curve.arguments());
    StoppingRule rule =
        new StoppingRule(
            minErrors != null ? minErrors : preset.minErrors,
            maxFrames != null ? maxFrames : preset.maxChunks * link.newModel().framesPerChunk());
    int floor =
        rule.minErrors() == 0 ? FLOOR_ERRORS : (int) Math.min(FLOOR_ERRORS, rule.minErrors());
    return new Sweep(link, figure.snrDb(), options.seed, rule, floor);
  }

  private void describe(Job job) {
    say(job.name() + ": " + job.figure().title());
    for (int n = 0; n < job.sweeps().size(); n++) {
      String label = job.figure().curves().get(n).label(),
          sim = job.sweeps().get(n).link().arguments();
      ObjectNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("figure", job.name())
              .put("curve", label)
              .put("sim", sim);
      spec.commandLine().getOut().println(options.json ? json : "  " + label + ": sim " + sim);
    }
  }

  private Map<String, List<Point>> simulate(
      Job job, Simulation simulation, CheckpointFile checkpoint) {
    long start = System.nanoTime();
    List<List<Point>> points;
    try (RunMonitor monitor = new RunMonitor(job.name(), checkpoint, point -> {})) {
      points = simulation.run(job.sweeps(), monitor);
    }
    say(
        String.format(
            Locale.ROOT,
            "%-8s %5.1f s  %s",
            job.name(),
            (System.nanoTime() - start) / 1e9,
            job.figure().title()));
    Map<String, List<Point>> curves = new LinkedHashMap<>();
    for (int n = 0; n < points.size(); n++) {
      String label = job.figure().curves().get(n).label();
      curves.put(label, points.get(n));
      List<String> notes = job.sweeps().get(n).link().newModel().notes();
      notes.forEach(note -> say("  Note on " + label + ": " + note));
      if (options.json) {
        points
            .get(n)
            .forEach(
                point ->
                    spec.commandLine()
                        .getOut()
                        .println(
                            PointFormats.json(point, notes)
                                .put("figure", job.name())
                                .put("curve", label)));
      }
    }
    return curves;
  }

  private void write(Job job, Map<String, List<Point>> curves) throws IOException {
    OutputFile.writeText(file(job, ".csv"), options.force, PointFormats.csv(curves));
    String title = job.name() + ": " + job.figure().title();
    Plot plot = PointPlot.of(title, job.figure().metric(), curves);
    for (Drawing.Format format : Drawing.Format.values()) {
      options.files(spec).figure(plot, file(job, format.extension()));
    }
  }

  private Path file(Job job, String extension) {
    return folder.resolve(job.name() + extension);
  }

  private void say(String line) {
    if (!options.json) {
      spec.commandLine().getOut().println(line);
    }
  }
}
