package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.RecordingBackend;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.recording.OutputName;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Writes a run folder from a link's events. The manifest comes last, and marks it as finished. */
final class RunLog implements Closeable {
  private static final String CAPTURE = RecordingBackend.CAPTURE.nameFor(NodeId.DESTINATION.name());
  private static final String IQ_NAME = "destination.sigmf-meta";

  private final Path folder;
  private final String finalNode;
  private final ObjectNode manifest = JsonNodeFactory.instance.objectNode();
  private final OutputFile frames;
  private final Timeline timeline;
  private volatile @Nullable OutputFile timelineFile;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile @Nullable Exception failure;

  /**
   * Starts the folder, replacing the files of an earlier run in it.
   *
   * @param finalNode the node whose summary ends the run
   * @param extras further fields for the manifest
   */
  RunLog(Path folder, String finalNode, ObjectNode extras) throws IOException {
    this.folder = OutputFile.createFolder(folder);
    this.finalNode = finalNode;
    manifest.put("format", Run.FORMAT).put("version", Run.VERSION);
    manifest.put("coopsdr", Program.VERSION).put("java", Runtime.version().toString());
    manifest.put("started", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    manifest.setAll(extras);
    timeline = new Timeline(finalNode);
    Files.deleteIfExists(folder.resolve(Run.MANIFEST));
    Files.deleteIfExists(folder.resolve(Run.TIMELINE));
    for (Path earlier : OutputName.sigmf(folder.resolve(IQ_NAME)).files()) {
      Files.deleteIfExists(earlier);
    }
    frames = OutputFile.create(folder.resolve(Run.FRAMES), true);
  }

  /** The configuration, set to record what the destination hears into the folder. */
  static Config withIq(Config config, Path folder) {
    return config.with(CAPTURE, folder.resolve(IQ_NAME).toAbsolutePath().toString());
  }

  /** What a run's configuration file holds: all but where its own samples went. */
  static String savedForm(Config config) {
    return config.with(CAPTURE, "").withAbsolutePaths().toToml();
  }

  void attach(RunningLink link) {
    Config atStart = link.config();
    link.listen(event -> accept(event, atStart, link));
  }

  private void accept(ObjectNode event, Config config, RunningLink link) {
    String kind = event.path("event").asText();
    try {
      if (ended.isDone()) {
        return;
      } else if (config.get(LinkKeys.TWO_WAY)
          && (kind.equals("status") || kind.equals("summary"))) {
        addToTimeline(event);
      }
      if (kind.equals("frame")) {
        ObjectNode line = event.deepCopy();
        line.remove("event");
        line.remove("node");
        frames.stream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
      } else if (kind.equals("summary") && event.path("node").asText().equals(finalNode)) {
        frames.commit();
        OutputFile rows = timelineFile;
        if (rows != null) {
          rows.commit();
        }
        OutputFile.writeText(folder.resolve(Run.CONFIG), true, savedForm(config));
        if (!link.config()
            .with(EmulatorKeys.PORT, config.get(EmulatorKeys.PORT))
            .toToml()
            .equals(config.toToml())) {
          manifest.put("changed", true);
        }
        manifest.put("seed", config.get(LinkKeys.SEED)).set("summary", event);
        OutputFile.writeText(folder.resolve(Run.MANIFEST), true, manifest.toPrettyString() + "\n");
        ended.complete(true);
      }
    } catch (IOException | BadInputException e) {
      failure = e; // The link goes on; the user hears of it at the end.
      ended.complete(false);
    }
  }

  private void addToTimeline(ObjectNode report) throws IOException {
    ObjectNode row = timeline.add(report).orElse(null);
    if (row != null) {
      OutputFile rows = timelineFile;
      if (rows == null) {
        rows = OutputFile.create(folder.resolve(Run.TIMELINE), true);
        timelineFile = rows;
      }
      rows.stream().write((row + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Waits a moment for a summary that is still on its way, and reports any failure to save. */
  @Override
  public void close() throws IOException {
    ended.completeOnTimeout(false, 2, TimeUnit.SECONDS).join();
    frames.close();
    OutputFile rows = timelineFile;
    if (rows != null) {
      rows.close();
    }
    Exception failure = this.failure;
    if (failure != null) {
      throw new IOException(
          "could not save the run in " + folder + ": " + Program.describe(failure), failure);
    }
  }
}
