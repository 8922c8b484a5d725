package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.internal.PrintOptions;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that writes a report, and the writing of it. */
final class ReportOptions {
  static final String DEFAULT_TITLE = "Link measurements";

  @Option(names = "--title", paramLabel = "TEXT", description = "The report's heading.")
  private @Nullable String title;

  @Option(names = "--no-known-channel", description = "Do not simulate the known-channel curves.")
  private boolean measuredOnly;

  @Option(
      names = "--ebn0",
      description = "Plot against Eb/N0, which charges each curve for its rate, instead of SNR.")
  private boolean perBit;

  @Mixin private PrintOptions print = new PrintOptions();

  /** Refuses, before anything runs, an axis that the report could not draw. */
  void checkAxis(String setting, List<Config> configs) {
    if (perBit) {
      Experiment.checkPerBit(setting, configs);
    }
  }

  Experiment experiment(List<Run> runs, @Nullable String axis) {
    return new Experiment(runs, axis, perBit);
  }

  /** The runs' known-channel points, taken as far as possible from what the folders keep. */
  KnownChannel knownChannel(List<Run> runs, List<Path> folders, PrintWriter err)
      throws IOException {
    KnownChannel known = new KnownChannel(folders);
    if (!measuredOnly) {
      known.simulate(runs, err);
    }
    return known;
  }

  Report report(
      Experiment experiment,
      KnownChannel known,
      List<Path> folders,
      String defaultTitle,
      boolean force,
      PrintWriter err)
      throws IOException {
    return new Report(
        Objects.requireNonNullElse(title, defaultTitle),
        experiment,
        known,
        Report.heldEqualIn(folders),
        print.files(force, err));
  }
}
