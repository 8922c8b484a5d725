package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.internal.FileKinds;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
        "Make one self-contained HTML page, with plots, intervals and CSV, from saved runs.",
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
      description = "The page to write (default: ${DEFAULT-VALUE}).")
  private Path output = Path.of("report.html");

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

  @Mixin private ReportOptions report = new ReportOptions();

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  ReportCommand() {}

  @Override
  public Integer call() throws IOException {
    FileKinds.check(output, "--output", "html");
    if (csvFile != null) {
      FileKinds.check(csvFile, "--csv", "csv");
      OutputFile.checkDistinct(List.of(output, csvFile));
      OutputFile.check(csvFile, force);
    }
    OutputFile.check(output, force);
    Experiment experiment = report.experiment(Run.findAll(folders), axis);
    KnownChannel known =
        report.knownChannel(experiment.runs(), folders, spec.commandLine().getErr());
    String csv = report.write(experiment, known, ReportOptions.DEFAULT_TITLE, output, force);
    spec.commandLine().getErr().println("The report is " + output);
    if (csvFile != null) {
      OutputFile.writeText(csvFile, force, csv);
    }
    return 0;
  }
}
