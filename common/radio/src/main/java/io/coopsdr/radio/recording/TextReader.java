package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.TextLines.Line;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads a table with one sample on each line, as scripts, instruments and spreadsheets save it. */
final class TextReader implements SampleReader {
  static final String ODD_COUNT = "truncated, or not I and Q in turn: the number of values is odd";

  private static final int LAYOUT_LINES = 200;

  private static final int MAX_FOOTER_LINES = 5;

  private static final int SNIFFED_BYTES = 4096;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\s\u001A]]");
  private static final Pattern TWO_NUMBERS = Pattern.compile("\\d[.ij\")\\]]*+[\\s,;|]");
  private static final Pattern ONLY_NUMBERS = Pattern.compile("[-+\\d.eEij,;|\\s()\\[\\]\"]*+");

  private final TextLines lines;
  private final TextLayout layout;
  private final Consumer<String> warnings;
  private long nextSample;
  private @Nullable Float unpaired;

  /**
   * Whether the bytes start as text, in any encoding that is read. A title may be in any script.
   */
  static boolean isText(ByteSource source) throws IOException {
    String start = start(source);
    return !CONTROL.matcher(start).find()
        && start.chars().filter(c -> c < 0x80).count() >= 0.6 * start.length();
  }

  /** Whether the bytes are text that holds numbers. */
  static boolean recognises(ByteSource source) throws IOException {
    return isText(source) && TWO_NUMBERS.matcher(start(source)).find();
  }

  /**
   * Whether the bytes are so plainly numbers in text that no sample type in the name can be right.
   */
  static boolean isUnmistakable(ByteSource source) throws IOException {
    String start = start(source);
    return start.length() >= FormatGuess.MIN_BYTES / 4
        && recognises(source)
        && ONLY_NUMBERS.matcher(start.substring(start.length() / 2)).matches();
  }

  private static String start(ByteSource source) throws IOException {
    // A pipe is not kept waiting for more than the least that tells.
    int count = Math.min(SNIFFED_BYTES, source.peek(FormatGuess.MIN_BYTES).remaining());
    byte[] bytes = source.peekText(count).getBytes(StandardCharsets.ISO_8859_1);
    return IOUtils.toString(TextLines.decode(new ByteArrayInputStream(bytes)));
  }

  /** The reader for a table, or for rows. {@code file} opens the text again; null for a pipe. */
  static SampleReader open(
      ByteSource source,
      ByteSource.@Nullable Location file,
      ReadOptions options,
      OpenFiles open,
      Consumer<String> warnings)
      throws IOException {
    TextLines lines = new TextLines(source.stream());
    List<Line> start = lines.peek(LAYOUT_LINES);
    if (start.isEmpty()) {
      throw new BadInputException("it is empty; check what wrote it");
    } else if (TextRows.recognises(start, options)) {
      return new TextRows(lines, file, options, open, warnings).open();
    }
    options.channelOf(1);
    return new TextReader(lines, start, options.columns(), warnings);
  }

  private TextReader(
      TextLines lines, List<Line> start, List<Integer> columns, Consumer<String> warnings)
      throws IOException {
    this.warnings = warnings;
    this.lines = lines;
    start.forEach(TextReader::refuseIfLong);
    layout = new TextLayout(start.stream().map(Line::text).toList(), columns);
    for (int n = 0; n < layout.firstRow(); n++) {
      Line above = Objects.requireNonNull(lines.next());
      if (n == layout.firstRow() - 1 && layout.resemblesSample(above.text())) {
        warnings.accept(quote(above) + " is taken as a title, not as the first sample");
      }
    }
  }

  @Override
  public boolean read(RxBlock block) throws IOException {
    int count = 0;
    Line line;
    // What a pipe has given is handed on before it is waited for.
    while (count < block.samples().length()
        && (count == 0 || lines.isReady())
        && (line = nextLine()) != null) {
      float[] sample = layout.parse(line.text());
      if (sample != null && layout.isInTurn() && unpaired == null) {
        unpaired = sample[0];
      } else if (sample != null) {
        block.samples().i()[count] = unpaired != null ? unpaired : sample[0];
        block.samples().q()[count++] = unpaired != null ? sample[0] : sample[1];
        unpaired = null;
      } else if (!layout.isFiller(line.text())) {
        passOverIfLast(line);
      }
    }
    if (count == 0 && unpaired != null) {
      unpaired = null;
      warnings.accept(ODD_COUNT);
    }
    block.filled(nextSample, count);
    nextSample += count;
    return count > 0;
  }

  /** A cut line or a footer may end the table. Elsewhere, skipping a line would shift the rest. */
  private void passOverIfLast(Line bad) throws IOException {
    String what = quote(bad);
    for (Line line = nextLine(); line != null; line = nextLine()) {
      if (layout.parse(line.text()) != null
          || (line.number() > bad.number() + MAX_FOOTER_LINES && !layout.isFiller(line.text()))) {
        throw new BadInputException(
            what + " is not a sample like those around it; mend or delete it");
      }
    }
    warnings.accept(
        (bad.complete() ? "" : "truncated: ") + what + " is no sample and ends the table");
  }

  private static String quote(Line line) {
    String text = line.text().strip();
    return "line " + line.number() + " ('" + text.substring(0, Math.min(40, text.length())) + "')";
  }

  private @Nullable Line nextLine() throws IOException {
    Line line = lines.next();
    if (line != null) {
      refuseIfLong(line);
    }
    return line;
  }

  private static void refuseIfLong(Line line) {
    if (line.continues()) {
      throw new BadInputException(
          "line "
              + line.number()
              + " has over "
              + TextLines.MAX_LINE_LENGTH
              + " characters; put one sample on each line, or all of them on one");
    }
  }
}
