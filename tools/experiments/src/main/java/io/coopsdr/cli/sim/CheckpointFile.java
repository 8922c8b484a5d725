package io.coopsdr.cli.sim;

import io.coopsdr.lab.Checkpoint;
import io.coopsdr.lab.Sweep;
import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/**
 * Keeps a run's checkpoint on disk: in the file that the user named, or else in the user's cache
 * folder under a name that the run's settings fix, from where it is removed when the run is done.
 */
final class CheckpointFile {
  private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;

  private final Path path;
  private final boolean named;
  private final PrintWriter err;
  private final Checkpoint checkpoint;
  private long savedAt = System.nanoTime();
  private boolean failed;

  CheckpointFile(RunOptions options, List<Sweep> sweeps, PrintWriter err) throws IOException {
    this.err = err;
    named = options.checkpoint != null;
    path = options.checkpoint != null ? options.checkpoint : automaticPath(sweeps);
    if (named) {
      OutputFile.check(path, true);
    }
    // A named file is read even on a restart, so that nothing but a checkpoint is ever replaced.
    Checkpoint saved =
        Files.exists(path) && (named || !options.restart) ? read() : new Checkpoint();
    if (named && options.restart && saved.frames() > 0) {
      OutputFile.check(path, options.force);
    }
    checkpoint = options.restart ? new Checkpoint() : saved;
    if (checkpoint.frames() > 0) {
      err.println(
          "Resuming from "
              + path
              + ", which holds "
              + checkpoint.frames()
              + " frames; --restart starts afresh.");
    }
  }

  private static Path automaticPath(List<Sweep> sweeps) {
    String cache = Objects.toString(System.getenv("XDG_CACHE_HOME"), "");
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    UUID name = UUID.nameUUIDFromBytes(sweeps.toString().getBytes(StandardCharsets.UTF_8));
    return (cache.isEmpty() ? Path.of(home, ".cache") : Path.of(cache))
        .resolve("coopsdr")
        .resolve(name + ".json");
  }

  private Checkpoint read() throws IOException {
    if (Files.size(path) > Checkpoint.MAX_BYTES) {
      throw new BadInputException(
          path
              + " is over "
              + (Checkpoint.MAX_BYTES >> 20)
              + " MiB, too large for a checkpoint; name another file");
    }
    return Files.size(path) == 0
        ? new Checkpoint()
        : Checkpoint.fromJson(Files.readAllBytes(path), path.toString());
  }

  Checkpoint checkpoint() {
    return checkpoint;
  }

  void saveIfDue() {
    if (System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS) {
      save();
    }
  }

  /** A full disk must not end a long run, so a failure is only reported. */
  private void save() {
    try {
      Files.createDirectories(path.toAbsolutePath().getParent());
      OutputFile.writeText(path, true, checkpoint.toJson());
    } catch (IOException | BadInputException e) {
      if (!failed) {
        err.println(
            "coopsdr: cannot save the checkpoint ("
                + Program.describe(e)
                + "); the run goes on, but could not resume");
      }
      failed = true;
    }
    savedAt = System.nanoTime();
  }

  /** Call when every result has been written. */
  void finish() throws IOException {
    if (named) {
      save();
    } else if (Files.exists(path)) {
      Files.deleteIfExists(path);
    }
  }
}
