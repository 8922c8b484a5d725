package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.internal.FileKinds;
import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code coopsdr report}. */
@Command(
    name = "report",
    description =
        "Make a self-contained HTML page, figures for print or a MAT-file from saved runs.",
    sortOptions = false,
    abbreviateSynopsis = true)
public final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "FOLDER",
      arity = "1..*",
      description = "Folders from --save, sweep or compare.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "The page (default: report.html). A name that ends in .pdf, .svg or .png gets one figure, with its points beside it as CSV; .mat gets the tables.")
  private @Nullable Path output;

  @Option(
      names = "--figure",
      paramLabel = "NAME",
      description =
          "That figure: fer (the default), ber, goodput, map, or frames-1 for the first run.")
  private @Nullable String figure;

  @Option(
      names = "--figures",
      paramLabel = "FOLDER",
      description = "Write every figure as PDF, SVG and CSV; the page then needs --output.")
  private @Nullable Path figureFolder;

  @Option(
      names = "--x",
      paramLabel = "KEY",
      description = "The setting on the x axis (default: the first that varies).")
  private @Nullable String axis;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Also write the table that the page offers for download.")
  private @Nullable Path csvFile;

  @Mixin private ReportOptions options = new ReportOptions();

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  ReportCommand() {}

  @Override
  public Integer call() throws IOException {
    Path main = output == null && figureFolder == null ? Path.of("report.html") : output;
    boolean isFigure = main != null && Drawing.Format.of(main).isPresent();
    if (figure != null && !isFigure) {
      throw new BadInputException("--figure needs an --output that ends in .pdf, .svg or .png");
    }
    if (main != null) {
      FileKinds.check(main, "--output", "html", "pdf", "svg", "png", "mat");
    }
    if (csvFile != null) {
      FileKinds.check(csvFile, "--csv", "csv");
    }
    List<Path> outputs = Stream.of(main, csvFile).filter(Objects::nonNull).toList();
    OutputFile.checkDistinct(outputs);
    outputs.forEach(file -> OutputFile.check(file, force));

    PrintWriter err = spec.commandLine().getErr();
    Experiment experiment = options.experiment(Run.findAll(folders), axis);
    KnownChannel known = options.knownChannel(experiment.runs(), folders, err);
    Report report =
        options.report(experiment, known, folders, ReportOptions.DEFAULT_TITLE, force, err);
    if (main != null && isFigure) {
      writeFigure(report, main);
    } else if (main != null && FileKinds.is(main, "mat")) {
      report.writeMat(main);
    } else if (main != null) {
      report.writePage(main);
    }
    if (main != null) {
      err.println((isFigure ? "The figure is " : "The report is ") + main);
    }
    if (csvFile != null) {
      report.writeCsv(csvFile);
    }
    if (figureFolder != null) {
      report.writeFigures(figureFolder);
      err.println("The figures are in " + figureFolder);
    }
    return 0;
  }

  private void writeFigure(Report report, Path file) throws IOException {
    Drawing plot =
        report.figure(Objects.requireNonNullElse(figure, "fer").toLowerCase(Locale.ROOT));
    report.files().figure(plot, file);
    if (csvFile == null) {
      report.files().pointsBeside(plot, file);
    }
  }
}
