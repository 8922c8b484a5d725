package io.coopsdr.cli.experiment;

import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that writes a report, and the writing of it. */
final class ReportOptions {
  static final String DEFAULT_TITLE = "Link measurements";

  @Option(names = "--title", paramLabel = "TEXT", description = "The report's heading.")
  private @Nullable String title;

  @Option(names = "--no-known-channel", description = "Do not simulate the known-channel curves.")
  private boolean measuredOnly;

  /** The runs' known-channel points, taken as far as possible from what the folders keep. */
  KnownChannel knownChannel(List<Run> runs, List<Path> folders, PrintWriter err)
      throws IOException {
    KnownChannel known = new KnownChannel(folders);
    if (!measuredOnly) {
      known.simulate(runs, err);
    }
    return known;
  }

  /** Writes the page, and returns the CSV that it holds. */
  String write(
      Experiment experiment, KnownChannel known, String defaultTitle, Path file, boolean force)
      throws IOException {
    ResultTable table = new ResultTable(experiment, known);
    String page =
        new ReportPage(experiment, known, table)
            .html(Objects.requireNonNullElse(title, defaultTitle));
    OutputFile.writeText(file, force, page);
    return table.csv();
  }
}
