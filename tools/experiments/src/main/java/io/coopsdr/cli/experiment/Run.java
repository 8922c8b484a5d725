package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.phy.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A saved run: one folder with a manifest, the resolved configuration and a log of the frames. The
 * runs with which a sweep went on at one point add up to one, which has the first one's name.
 */
final class Run {
  static final String FORMAT = "coopsdr-run";
  static final int VERSION = 1;
  static final String MANIFEST = "run.json";
  static final String CONFIG = "config.toml";
  static final String FRAMES = "frames.jsonl";
  static final String TIMELINE = "timeline.jsonl";
  static final int MAX_RUNS = 1000;

  /** In the manifest of a run that goes on with a sweep's point: the seed of the point's first. */
  static final String FIRST_SEED = "first_seed";

  private static final int MAX_FOLDERS = 10 * MAX_RUNS;
  private static final int MAX_JSON_BYTES = 1 << 16;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(16).build())
              .build());

  private final Path folder;
  private final JsonNode manifest;
  private final Config config;
  private final List<Run> further = new ArrayList<>();
  private final Counts counts;
  private final LastHop lastHop;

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
      } else if (!Counts.arePossible(manifest.path("summary"))) {
        throw new BadInputException(
            file + " holds impossible counts; restore it, or leave this run out");
      }
      config = Config.load(folder.resolve(CONFIG));
      lastHop = LastHop.of(config);
      file = folder.resolve(FRAMES);
      counts = new Counts((ObjectNode) manifest.path("summary"), config);
      readFrames(Long.MAX_VALUE, counts::addLogged);
      counts.endLog();
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + " is damaged; restore it, or leave this run out", e);
    }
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
                .limit(MAX_FOLDERS + 1)
                .sorted()
                .toList();
        if (runs.isEmpty()) {
          throw new BadInputException(
              folder + " holds no finished run; name a folder from --save or sweep");
        }
        found.addAll(runs);
      }
    }
    if (found.size() > MAX_FOLDERS) {
      throw new BadInputException("a report takes at most " + MAX_FOLDERS + " runs; name fewer");
    }
    List<Run> runs = new ArrayList<>();
    for (Path folder :
        found.stream().map(path -> path.toAbsolutePath().normalize()).distinct().toList()) {
      runs.add(new Run(folder));
    }
    return pooled(runs);
  }

  /** Adds each run that continues a point to that point's first. */
  static List<Run> pooled(List<Run> runs) {
    List<Run> points = new ArrayList<>();
    Map<Object, Run> firsts = new HashMap<>();
    for (Run run : runs.stream().sorted(Comparator.comparing(Run::continues)).toList()) {
      Run first =
          firsts.putIfAbsent(
              List.of(
                  run.folder.resolveSibling(""),
                  Settings.point(run.text("label"), run.variables()),
                  run.firstSeed()),
              run);
      if (first != null && run.continues()) {
        first.add(run);
      } else {
        points.add(run);
      }
    }
    return points;
  }

  private boolean continues() {
    return manifest.has(FIRST_SEED);
  }

  long firstSeed() {
    return manifest.path(FIRST_SEED).asLong(config.get(LinkKeys.SEED));
  }

  void add(Run next) {
    further.add(next);
    counts.add(next.counts);
  }

  /** This run and those that were added to it. */
  List<Run> parts() {
    return Stream.concat(Stream.of(this), further.stream()).toList();
  }

  static boolean isFinished(Path folder) {
    return Files.isRegularFile(folder.resolve(MANIFEST));
  }

  private void readFrames(long limit, Consumer<JsonNode> each) throws IOException {
    Path file = folder.resolve(FRAMES);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + " is missing; restore it, or leave this run out");
    }
    readLines(file, limit, each);
  }

  /** Gives each row of a two-way run's timeline; other runs have none. */
  void readTimeline(Consumer<JsonNode> each) throws IOException {
    Path file = folder.resolve(TIMELINE);
    try {
      if (Files.isRegularFile(file)) {
        readLines(file, Long.MAX_VALUE, each);
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + " is damaged; restore it, or delete it", e);
    }
  }

  private static void readLines(Path file, long limit, Consumer<JsonNode> each) throws IOException {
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
    return counts.summary();
  }

  LastHop lastHop() {
    return lastHop;
  }

  Counts counts() {
    return counts;
  }

  long framesSent() {
    return counts.framesSent();
  }

  long framesLost() {
    return counts.framesLost();
  }
}
