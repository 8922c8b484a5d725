package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.phy.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --save} and {@code --save-iq}, and the run folder that they ask for. */
public final class SaveOptions implements Closeable {
  static final String IQ_HELP = "Also save what the destination hears, as SigMF: 8 bytes a sample.";

  @Option(
      names = "--save",
      paramLabel = "FOLDER",
      description = "Save the configuration, a log of the frames and the summary in a new folder.")
  private @Nullable Path folder;

  @Option(names = "--save-iq", description = IQ_HELP)
  private boolean iq;

  private @Nullable RunLog log;

  /** Checks the options, and sets the destination to record if they ask for that. */
  public Config applyTo(Config config) {
    if (folder == null && iq) {
      throw new BadInputException("--save-iq needs --save FOLDER");
    } else if (folder != null && Files.exists(folder) && !isEmptyFolder(folder)) {
      throw new BadInputException(folder + " already exists; name a new folder for --save");
    }
    return folder != null && iq ? RunLog.withIq(config, folder) : config;
  }

  private static boolean isEmptyFolder(Path path) {
    try (Stream<Path> entries = Files.list(path)) {
      return entries.findAny().isEmpty();
    } catch (IOException notAFolder) {
      return false;
    }
  }

  /** Saves the link's run, which ends with the summary of {@code finalNode}. */
  public void attach(RunningLink link, String finalNode) {
    if (folder != null) {
      try {
        log = new RunLog(folder, finalNode, JsonNodeFactory.instance.objectNode());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      log.attach(link);
    }
  }

  /** Reports a failure to save. */
  @Override
  public void close() throws IOException {
    if (log != null) {
      log.close();
    }
  }
}
