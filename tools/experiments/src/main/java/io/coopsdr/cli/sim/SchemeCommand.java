package io.coopsdr.cli.sim;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.experiment.internal.FileKinds;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.lab.Link;
import io.coopsdr.lab.Point;
import io.coopsdr.lab.PointFormats;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.StoppingRule;
import io.coopsdr.lab.Sweep;
import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.MatTable;
import io.coopsdr.lab.internal.Plot;
import io.coopsdr.lab.internal.PointPlot;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Figure.Metric;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code coopsdr sim SCHEME}: one link over a list of SNRs. */
@Command(sortOptions = false, abbreviateSynopsis = true)
final class SchemeCommand implements Callable<Integer> {
  private final Scheme scheme;
  private final CommandSpec spec;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description =
          "SNRs as a list, 8,12,16, or a range FIRST:STEP:LAST, or both; at most 1000"
              + " values within 200 dB of zero (default: 0:4:20).")
  private String snr = "0:4:20";

  @Option(
      names = "--min-errors",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description =
          "Stop at an SNR after this many frames in error; 0 runs all --max-frames (default: 100).")
  private long minErrors = 100;

  @Option(
      names = "--max-frames",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description =
          "Stop at an SNR after this many frames in any case (default: 1e6; at most 1e13).")
  private long maxFrames = 1_000_000;

  @Option(
      names = "--air",
      description =
          "Run the full on-air frame through the real receiver, instead of the paper's uncoded model with a known channel.")
  private boolean air;

  @Option(names = "--csv", paramLabel = "FILE", description = "Also write the points as CSV.")
  private @Nullable Path csv;

  @Option(names = "--mat", paramLabel = "FILE", description = "Also write them as a MAT-file.")
  private @Nullable Path mat;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the points, as PNG, or as PDF or SVG with a CSV beside it.")
  private @Nullable Path plot;

  @Option(
      names = "--metric",
      paramLabel = "ber|ser|fer",
      description = "The rate to plot (default: ber, or fer with --air).")
  private @Nullable String metric;

  @Mixin private RunOptions options = new RunOptions();

  private SchemeCommand(Scheme scheme) {
    this.scheme = scheme;
    spec = CommandSpec.forAnnotatedObject(this);
  }

  /** The command with the scheme's own options added. */
  static CommandSpec specFor(Scheme scheme) {
    CommandSpec spec = new SchemeCommand(scheme).spec;
    spec.usageMessage().description(scheme.title().replace("%", "%%"));
    LinkOptions.addTo(spec, scheme);
    return spec;
  }

  @Override
  public Integer call() throws IOException {
    Link link = LinkOptions.read(spec, scheme, air);
    List<String> notes = link.newModel().notes();
    StoppingRule rule = new StoppingRule(minErrors, maxFrames);
    List<Sweep> sweeps = List.of(new Sweep(link, SnrList.parse(snr), options.seed, rule, 0));
    Metric plotted = plottedMetric();
    checkOutputs();
    PrintWriter out = spec.commandLine().getOut(), err = spec.commandLine().getErr();
    link.idleOptions().forEach((name, reason) -> Effects.warn("--" + name, reason, err));
    CheckpointFile checkpoint = new CheckpointFile(options, sweeps, err);

    List<Point> points;
    try (ChunkRunner runner = options.openRunner(spec);
        RunMonitor monitor =
            new RunMonitor(scheme.name(), checkpoint, point -> print(point, notes))) {
      if (!options.json) {
        out.println("sim " + link.arguments() + " --seed " + options.seed);
        notes.forEach(note -> out.println("Note: " + note));
        out.println(PointFormats.TABLE_HEADING);
      }
      points = new Simulation(runner, checkpoint.checkpoint()).run(sweeps, monitor).get(0);
    }
    if (!options.json
        && points.stream().anyMatch(point -> point.tally().frameErrors() < minErrors)) {
      out.println(
          "Points with fewer than " + minErrors + " frames in error stopped at --max-frames.");
    }
    Map<String, List<Point>> curve = Map.of(scheme.name(), points);
    if (csv != null) {
      OutputFile.writeText(csv, options.force, PointFormats.csv(curve));
    }
    if (mat != null) {
      List<ObjectNode> rows =
          points.stream()
              .map(point -> PointFormats.json(point, notes).<ObjectNode>without("notes"))
              .toList();
      options.files(spec).mat(Map.of("points", MatTable.of(rows)), mat);
    }
    if (plot != null) {
      Plot figure = PointPlot.of("sim " + LinkOptions.typed(spec, link), plotted, curve);
      options.files(spec).figure(figure, plot);
      if (csv == null && !FileKinds.is(plot, "png")) {
        options.files(spec).pointsBeside(figure, plot);
      }
    }
    checkpoint.finish();
    return 0;
  }

  private Metric plottedMetric() {
    String name = Objects.requireNonNullElse(metric, air ? "fer" : "ber");
    return Stream.of(Metric.values())
        .filter(candidate -> candidate.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("--metric is '" + name + "'; use ber, ser or fer"));
  }

  private void checkOutputs() throws IOException {
    Stream.of(csv, mat, plot)
        .filter(Objects::nonNull)
        .forEach(path -> OutputFile.check(path, options.force));
    if (csv != null) {
      FileKinds.check(csv, "--csv", "csv");
    }
    if (mat != null) {
      FileKinds.check(mat, "--mat", "mat");
    }
    if (plot != null && Drawing.Format.of(plot).isEmpty()) {
      throw new BadInputException("--plot draws a figure; end its name with .png, .pdf or .svg");
    }
    OutputFile.checkDistinct(
        Stream.of(csv, mat, plot, options.checkpoint).filter(Objects::nonNull).toList());
  }

  private void print(Point point, List<String> notes) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(options.json ? PointFormats.json(point, notes) : PointFormats.tableRow(point));
    Program.checkOutput(out);
  }
}
