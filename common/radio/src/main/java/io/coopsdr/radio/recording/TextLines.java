package io.coopsdr.radio.recording;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, however it was saved. A long line comes in pieces. */
final class TextLines {
  static final int MAX_LINE_LENGTH = 4096;

  /**
   * A line, or a piece of one.
   *
   * @param number counted from 1
   * @param complete false if the file ends within the line, or another piece follows
   * @param starts whether it is the line's first piece
   * @param continues whether another piece follows
   */
  record Line(long number, String text, boolean complete, boolean starts, boolean continues) {}

  private record Encoding(Pattern start, Charset charset) {
    Encoding(String start, String charset) {
      this(Pattern.compile(start), Charset.forName(charset));
    }
  }

  private static final List<Encoding> ENCODINGS =
      List.of(
          new Encoding("(\u00FF\u00FE|[^\0]\0)\0\0", "UTF-32LE"),
          new Encoding("\0\0(\u00FE\u00FF|\0[^\0])", "UTF-32BE"),
          new Encoding("\u00FF\u00FE|[^\0]\0", "UTF-16LE"),
          new Encoding("\u00FE\u00FF|\0[^\0]", "UTF-16BE"),
          new Encoding("", "UTF-8"));

  private final Reader reader;
  private final char[] buffer = new char[8192];
  private final StringBuilder text = new StringBuilder();
  private final Deque<Line> readAhead = new ArrayDeque<>();
  private int position;
  private int limit;
  private long number;
  private boolean afterReturn;
  private boolean withinLine;

  TextLines(InputStream in) throws IOException {
    reader = decode(in);
  }

  /**
   * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, given that the text starts in
   * ASCII if it has none.
   */
  static Reader decode(InputStream in) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in, 4);
    byte[] start = bytes.readNBytes(4);
    String first = new String(start, StandardCharsets.ISO_8859_1);
    Encoding encoding =
        ENCODINGS.stream()
            .filter(each -> each.start().matcher(first).lookingAt())
            .findFirst()
            .orElseThrow();
    byte[] mark = "\uFEFF".getBytes(encoding.charset());
    int skipped = first.startsWith(new String(mark, StandardCharsets.ISO_8859_1)) ? mark.length : 0;
    bytes.unread(start, skipped, start.length - skipped);
    return new InputStreamReader(bytes, encoding.charset());
  }

  /** The next {@code count} lines or fewer, which {@link #next} will still give. */
  List<Line> peek(int count) throws IOException {
    for (Line line; readAhead.size() < count && (line = read()) != null; ) {
      readAhead.add(line);
    }
    return List.copyOf(readAhead);
  }

  /** Whether some text can be had without waiting. */
  boolean isReady() throws IOException {
    return !readAhead.isEmpty() || limit - position > (afterReturn ? 1 : 0) || reader.ready();
  }

  /** The next line, or null at the end. Typographic spaces and minus signs become plain ones. */
  @Nullable Line next() throws IOException {
    return readAhead.isEmpty() ? read() : readAhead.remove();
  }

  private @Nullable Line read() throws IOException {
    text.setLength(0);
    while (position < limit || fill()) {
      char c = buffer[position++];
      boolean secondHalfOfBreak = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (secondHalfOfBreak) {
        continue;
      } else if (c == '\n' || c == '\r') {
        return line(true, false);
      } else if (text.length() == MAX_LINE_LENGTH) {
        position--;
        return line(false, true);
      }
      text.append(
          switch (c) {
            case '\u00A0', '\u202F', '\u2009', '\u200B', '\uFEFF', '\u001A' -> ' ';
            case '\u2212', '\u2013' -> '-';
            default -> c;
          });
    }
    return text.isEmpty() ? null : line(false, false);
  }

  private Line line(boolean complete, boolean continues) {
    boolean starts = !withinLine;
    withinLine = continues;
    return new Line(starts ? ++number : number, text.toString(), complete, starts, continues);
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = reader.read(buffer);
    return limit > 0;
  }
}
