package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.Tally;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Figure;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A saved run: one folder with a manifest, the resolved configuration and a log of the frames. */
final class Run {
  static final String FORMAT = "coopsdr-run";
  static final int VERSION = 1;
  static final String MANIFEST = "run.json";
  static final String CONFIG = "config.toml";
  static final String FRAMES = "frames.jsonl";
  static final int MAX_RUNS = 1000;

  private static final int MAX_JSON_BYTES = 1 << 16;
  private static final long MAX_COUNT = 1L << 50;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(16).build())
              .build());

  private final Path folder;
  private final JsonNode manifest;
  private final Config config;
  private long bitErrorSquares;

  /** Reads a finished run. */
  Run(Path folder) throws IOException {
    this.folder = folder;
    Path file = folder.resolve(MANIFEST);
    try {
      manifest =
          Files.size(file) > MAX_JSON_BYTES ? JSON.missingNode() : JSON.readTree(file.toFile());
      if (!manifest.path("format").asText().equals(FORMAT)
          || !manifest.path("summary").isObject()) {
        throw new BadInputException(
            file + " is not from a coopsdr run; name a folder from --save or sweep");
      } else if (manifest.path("version").asInt() != VERSION) {
        throw new BadInputException(
            file + " has format version " + manifest.path("version") + "; use a newer coopsdr");
      } else if (!isPossible()) {
        throw new BadInputException(
            file + " holds impossible counts; restore it, or leave this run out");
      }
      config = Config.load(folder.resolve(CONFIG));
      file = folder.resolve(FRAMES);
      readFrames(
          Long.MAX_VALUE,
          frame -> {
            long errors = frame.path("bit_errors").asLong();
            bitErrorSquares += errors * errors;
          });
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + " is damaged; restore it, or leave this run out", e);
    }
  }

  private boolean isPossible() {
    long bitErrors = summary().path("bit_errors").asLong();
    return LongStream.of(framesSent(), framesDelivered(), bitErrors, (long) goodputBps())
            .allMatch(value -> value >= 0 && value <= MAX_COUNT)
        && bitErrors <= summary().path("bits_compared").asLong();
  }

  /** The runs in some folders, each of which is a run or a folder of runs. */
  static List<Run> findAll(List<Path> folders) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new BadInputException(folder + " is not a folder; name one from --save or sweep");
      }
      try (Stream<Path> inside = Files.list(folder)) {
        List<Path> runs =
            Stream.concat(Stream.of(folder), inside)
                .filter(Run::isFinished)
                .limit(MAX_RUNS + 1)
                .sorted()
                .toList();
        if (runs.isEmpty()) {
          throw new BadInputException(
              folder + " holds no finished run; name a folder from --save or sweep");
        }
        found.addAll(runs);
      }
    }
    if (found.size() > MAX_RUNS) {
      throw new BadInputException("a report takes at most " + MAX_RUNS + " runs; name fewer");
    }
    List<Run> runs = new ArrayList<>();
    for (Path folder :
        found.stream().map(path -> path.toAbsolutePath().normalize()).distinct().toList()) {
      runs.add(new Run(folder));
    }
    return runs;
  }

  static boolean isFinished(Path folder) {
    return Files.isRegularFile(folder.resolve(MANIFEST));
  }

  private void readFrames(long limit, Consumer<JsonNode> each) throws IOException {
    Path file = folder.resolve(FRAMES);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + " is missing; restore it, or leave this run out");
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      for (long n = 0; n < limit; n++) {
        byte[] line = readLine(in, file);
        if (line.length == 0) {
          return;
        }
        JsonNode frame = JSON.readTree(line);
        if (frame.isObject()) {
          each.accept(frame);
        }
      }
    }
  }

  /** The next line with its end, or nothing at the end of the file. */
  private static byte[] readLine(InputStream in, Path file) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = 0; next != '\n' && (next = in.read()) >= 0; ) {
      if (line.size() == MAX_JSON_BYTES) {
        throw new BadInputException(
            file
                + " has a line over "
                + MAX_JSON_BYTES
                + " bytes; restore it, or leave this run out");
      }
      line.write(next);
    }
    return line.toByteArray();
  }

  /** The first lines of the frame log. */
  List<JsonNode> firstFrames(int limit) throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    readFrames(limit, lines::add);
    return lines;
  }

  String name() {
    return String.valueOf(folder.getFileName());
  }

  /** The name of the folder that this one lies in. */
  String group() {
    return String.valueOf(folder.resolve("..").normalize().getFileName());
  }

  Config config() {
    return config;
  }

  /** A text field of the manifest; empty if it has none. */
  String text(String field) {
    return manifest.path(field).asText("");
  }

  /** The keys that a sweep varied, in order, with this run's values. */
  Map<String, String> variables() {
    Map<String, String> variables = new LinkedHashMap<>();
    manifest
        .path("variables")
        .properties()
        .forEach(v -> variables.put(v.getKey(), v.getValue().asText()));
    return variables;
  }

  JsonNode summary() {
    return manifest.path("summary");
  }

  long framesDelivered() {
    return summary().path("frames_delivered").asLong();
  }

  /** A destination on its own knows this only from the frames' numbers. */
  long framesSent() {
    return summary()
        .path("frames_sent")
        .asLong(framesDelivered() + summary().path("frames_lost").asLong());
  }

  long framesLost() {
    return Math.max(0, framesSent() - framesDelivered());
  }

  Optional<ErrorRate> frameErrorRate() {
    return framesSent() > 0
        ? Optional.of(ErrorRate.independent(framesLost(), framesSent()))
        : Optional.empty();
  }

  /** Over the test-pattern frames that the destination found, good or not. */
  Optional<ErrorRate> bitErrorRate() {
    long bits = summary().path("bits_compared").asLong();
    long frames = bits / (8L * (LinkKeys.frameBytes(config) - LinkFrame.HEADER_BYTES));
    Tally tally =
        new Tally(frames, 0, bits, summary().path("bit_errors").asLong(), bitErrorSquares, 0, 0, 0);
    return frames > 0 ? Optional.of(tally.rate(Figure.Metric.BER)) : Optional.empty();
  }

  double goodputBps() {
    double seconds = summary().path("seconds").asDouble();
    return summary()
        .path("goodput_bps")
        .asDouble(seconds > 0 ? 8 * summary().path("bytes_delivered").asDouble() / seconds : 0);
  }
}
