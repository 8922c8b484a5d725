package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.TextLines.Line;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table with one sample on each line, as scripts, instruments and spreadsheets save it. */
final class TextReader implements SampleReader {
  private static final int LAYOUT_LINES = 200;

  private static final int MAX_FOOTER_LINES = 5;

  private static final Pattern LOOKS_LIKE_TEXT =
      Pattern.compile("(?=[^\r\n]*+[\r\n])(?=\\D*+\\d)[\t\r\n -~]*+");

  private final TextLines lines;
  private final Deque<Line> readAhead = new ArrayDeque<>();
  private final TextLayout layout;
  private final Consumer<String> warnings;
  private long nextSample;

  static boolean recognises(ByteSource source) throws IOException {
    String start = source.peekText(512);
    if (start.startsWith("\u00FF\u00FE") || start.startsWith("\u00FE\u00FF")) {
      start = start.substring(2).replace("\0", ""); // UTF-16, as PowerShell redirects output.
    } else if (start.startsWith("\u00EF\u00BB\u00BF")) {
      start = start.substring(3);
    }
    return LOOKS_LIKE_TEXT.matcher(start).matches();
  }

  TextReader(ByteSource source, List<Integer> columns, Consumer<String> warnings)
      throws IOException {
    this.warnings = warnings;
    lines = new TextLines(source.stream());
    Line line;
    while (readAhead.size() < LAYOUT_LINES && (line = lines.next()) != null) {
      readAhead.add(line);
    }
    if (readAhead.isEmpty()) {
      throw new BadInputException("it is empty; check what wrote it");
    }
    layout = new TextLayout(readAhead.stream().map(Line::text).toList(), columns);
    for (int n = 0; n < layout.firstRow(); n++) {
      Line above = readAhead.remove();
      if (n == layout.firstRow() - 1 && layout.resemblesSample(above.text())) {
        warnings.accept(quote(above) + " is taken as a title, not as the first sample");
      }
    }
  }

  @Override
  public boolean read(RxBlock block) throws IOException {
    int count = 0;
    Line line;
    while (count < block.samples().length() && (line = nextLine()) != null) {
      float[] sample = layout.parse(line.text());
      if (sample != null) {
        block.samples().i()[count] = sample[0];
        block.samples().q()[count++] = sample[1];
      } else if (!layout.isFiller(line.text())) {
        passOverIfLast(line);
      }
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
    return readAhead.isEmpty() ? lines.next() : readAhead.remove();
  }
}
