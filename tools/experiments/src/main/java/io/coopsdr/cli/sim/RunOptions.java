package io.coopsdr.cli.sim;

import io.coopsdr.cli.experiment.internal.PrintOptions;
import io.coopsdr.cli.experiment.internal.ResultFiles;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.lab.LocalRunner;
import io.coopsdr.radio.OutputFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that {@code sim} and {@code figures} share. */
final class RunOptions {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same counts on any number of threads (default: 1).")
  long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use, up to 1024 (default: all cores).")
  int threads = Math.min(Runtime.getRuntime().availableProcessors(), LocalRunner.MAX_THREADS);

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description =
          "Keep the counts in this file, from which a later run resumes or goes further. Without it, an interrupted run still resumes when its command is repeated.")
  @Nullable Path checkpoint;

  @Option(names = "--restart", description = "Ignore the counts that an earlier run saved.")
  boolean restart;

  @Option(names = "--json", description = "Print one JSON line per point.")
  boolean json;

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  boolean force;

  @Mixin private PrintOptions print = new PrintOptions();

  /** The cluster, if the top-level command has one, and otherwise this machine. */
  ChunkRunner openRunner(CommandSpec spec) {
    return spec.root().userObject() instanceof Cluster cluster
        ? cluster.connect()
        : new LocalRunner(threads);
  }

  ResultFiles files(CommandSpec spec) {
    return print.files(force, spec.commandLine().getErr());
  }
}
