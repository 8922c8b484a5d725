package io.coopsdr.node.scene.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Reads what {@code decode --channels} wrote as CSV or JSON lines, also after a spreadsheet. */
final class ChannelFile {
  private static final int VERSION = 1;
  private static final long MAX_BYTES = 1L << 28;
  private static final int MAX_GAINS = 256;
  private static final int MAX_INDEX = 10_000_000;
  private static final long MAX_COUNT = 1L << 50;

  /** The heading must start within this many characters. */
  private static final int LOOKAHEAD = 4096;

  private static final List<String> COLUMNS =
      List.of("frame", "relay", "domain", "index", "re", "im");

  /** A response without its gains, and those that have been read so far by their index. */
  private record Partial(Response head, TreeMap<Integer, float[]> gains) {}

  private final Map<List<Long>, Partial> responses = new HashMap<>();
  private long line;

  private ChannelFile() {}

  /** The file's responses, in the order of their frames. */
  static List<Response> read(Path file) {
    ChannelFile reader = new ChannelFile();
    try {
      if (!Files.isRegularFile(file)) {
        throw new BadInputException("there is no such file; decode --channels writes one");
      } else if (file.toString().matches("(?i).*\\.mat")) {
        throw new BadInputException(
            "a MAT-file is not replayed; give decode --channels a .csv name");
      } else if (Files.size(file) > MAX_BYTES) {
        throw new BadInputException("it is over 256 MiB; decode a shorter stretch");
      }
      reader.readAll(file);
      reader.line = 0;
      if (reader.responses.isEmpty()) {
        throw new BadInputException(
            "it holds no channel; decode a recording in which frames are found");
      }
      return reader.responses.values().stream()
          .map(ChannelFile::complete)
          .sorted(Comparator.comparingLong(Response::frame).thenComparingInt(Response::sender))
          .toList();
    } catch (JsonProcessingException e) {
      throw refusal(file, reader.line + 1, "this is not a whole JSON object", e);
    } catch (IOException | UncheckedIOException e) {
      throw refusal(file, reader.line, Program.describe(e), e);
    } catch (BadInputException e) {
      throw refusal(file, reader.line, String.valueOf(e.getMessage()), e);
    }
  }

  private static BadInputException refusal(Path file, long line, String why, Exception cause) {
    return new BadInputException(
        "cannot replay %s%s: %s".formatted(file, line > 0 ? ", line " + line : "", why), cause);
  }

  private void readAll(Path file) throws IOException {
    try (BOMInputStream bytes =
        BOMInputStream.builder()
            .setPath(file)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      Charset charset = Charset.forName(bytes.hasBOM() ? bytes.getBOMCharsetName() : "UTF-8");
      BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset));
      char[] start = new char[LOOKAHEAD];
      text.mark(LOOKAHEAD);
      String opening = new String(start, 0, Math.max(0, text.read(start))).strip();
      text.reset();
      if (opening.startsWith("{") || opening.startsWith("[")) {
        readJson(text);
      } else if (!opening.isEmpty()) {
        readCsv(text, delimiter(opening));
      }
    }
  }

  private void readJson(BufferedReader text) throws IOException {
    try (MappingIterator<JsonNode> rows =
        new ObjectMapper().readerFor(JsonNode.class).readValues(text)) {
      while (rows.hasNextValue()) {
        JsonNode row = rows.nextValue();
        line = rows.getCurrentLocation().getLineNr();
        UnaryOperator<String> field = name -> row.path(name).asText("");
        if (whole(field, "version", 1, MAX_COUNT, VERSION) != VERSION) {
          throw new BadInputException(
              "it has version " + row.get("version") + "; use a newer coopsdr");
        }
        JsonNode re = row.path("re"), im = row.path("im");
        if (re.isEmpty() || re.size() != im.size()) {
          throw new BadInputException("re and im must be lists of the same length");
        }
        Partial partial = partial(field);
        int first = (int) whole(field, "first_index", -MAX_INDEX, MAX_INDEX);
        for (int n = 0; n < re.size(); n++) {
          add(partial, first + n, re.path(n).asText(), im.path(n).asText());
        }
      }
    }
  }

  /** Whichever of the usual ones parts the heading's names. */
  private static char delimiter(String opening) {
    for (String heading : opening.toLowerCase(Locale.ROOT).lines().toList()) {
      for (char mark : ",;\t|".toCharArray()) {
        List<String> names =
            Stream.of(heading.replace("\"", "").split("[" + mark + "]", -1))
                .map(String::strip)
                .toList();
        if (names.containsAll(COLUMNS)) {
          return mark;
        }
      }
    }
    throw new BadInputException(
        "it has no heading with the columns "
            + String.join(", ", COLUMNS)
            + "; give a .csv or .jsonl file from decode --channels");
  }

  private void readCsv(BufferedReader text, char delimiter) throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrim(true)
            .get();
    List<String> heading = List.of();
    for (CSVRecord row : format.parse(text)) {
      line = row.getRecordNumber();
      if (!heading.containsAll(COLUMNS)) {
        heading = row.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
      } else if (!row.stream().allMatch(String::isEmpty) && !row.get(0).startsWith("#")) {
        List<String> names = heading;
        UnaryOperator<String> field =
            name -> {
              int column = names.indexOf(name);
              // Where commas do not part the fields, they are decimal marks.
              String cell = column < 0 || column >= row.size() ? "" : row.get(column);
              return delimiter == ',' ? cell : cell.replace(',', '.');
            };
        int index = (int) whole(field, "index", -MAX_INDEX, MAX_INDEX);
        add(partial(field), index, field.apply("re"), field.apply("im"));
      }
    }
  }

  private Partial partial(UnaryOperator<String> field) {
    long frame = whole(field, "frame", 0, MAX_COUNT);
    long sender = whole(field, "relay", 0, NodeId.MAX_RELAYS);
    long antenna = whole(field, "antenna", 0, 64, 0);
    return responses.computeIfAbsent(
        List.of(frame, sender, antenna),
        key -> {
          String domain = field.apply("domain").toLowerCase(Locale.ROOT),
              snr = field.apply("snr_db");
          if (!domain.matches("subcarrier|delay")) {
            throw new BadInputException("domain is '" + domain + "', not subcarrier or delay");
          }
          Response head =
              new Response(
                  frame,
                  whole(field, "start", -MAX_COUNT, MAX_COUNT, 0),
                  (int) whole(field, "sequence", -1, 0xffff, -1),
                  (int) sender,
                  (int) antenna,
                  domain.equals("subcarrier"),
                  0,
                  new IqBuffer(0),
                  snr.isEmpty() ? Double.NaN : number("snr_db", snr));
          return new Partial(head, new TreeMap<>());
        });
  }

  private static void add(Partial partial, int index, String re, String im) {
    TreeMap<Integer, float[]> gains = partial.gains();
    if (gains.put(index, new float[] {(float) number("re", re), (float) number("im", im)})
        != null) {
      throw new BadInputException(
          "frame %d has index %d twice; do not join two files"
              .formatted(partial.head().frame(), index));
    } else if (partial.head().byCarrier() && (index < -32 || index > 31)) {
      throw new BadInputException("subcarriers run from -32 to 31, not to " + index);
    } else if (gains.lastKey() - gains.firstKey() >= MAX_GAINS) {
      throw new BadInputException("a response spans at most " + MAX_GAINS + " samples");
    }
  }

  private static Response complete(Partial partial) {
    Response head = partial.head();
    int first = head.byCarrier() ? -32 : partial.gains().firstKey();
    IqBuffer gains = new IqBuffer(head.byCarrier() ? 64 : partial.gains().lastKey() - first + 1);
    partial
        .gains()
        .forEach(
            (index, gain) -> {
              gains.i()[index - first] = gain[0];
              gains.q()[index - first] = gain[1];
            });
    return new Response(
        head.frame(),
        head.startSample(),
        head.sequence(),
        head.sender(),
        head.antenna(),
        head.byCarrier(),
        first,
        gains,
        head.snrDb());
  }

  private static long whole(
      UnaryOperator<String> field, String name, long min, long max, long absent) {
    return field.apply(name).isEmpty() ? absent : whole(field, name, min, max);
  }

  private static long whole(UnaryOperator<String> field, String name, long min, long max) {
    double value = number(name, field.apply(name));
    if (value != Math.rint(value) || value < min || value > max) {
      throw new BadInputException(
          "%s is %s; it must be a whole number from %d to %d"
              .formatted(name, field.apply(name), min, max));
    }
    return (long) value;
  }

  private static double number(String name, String text) {
    double value;
    try {
      value = Double.parseDouble(text.replace('\u2212', '-'));
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!(Math.abs(value) < 1e18)) {
      throw new BadInputException(
          text.isEmpty()
              ? name + " is missing"
              : name + " is '" + text + "', which is no usable number");
    }
    return value;
  }
}
