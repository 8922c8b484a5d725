package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, however it was saved, with a bound on their length. */
final class TextLines {
  private static final int MAX_LINE_LENGTH = 4096;

  /** A line and its number, counted from 1. It is not complete if the file ends within it. */
  record Line(long number, String text, boolean complete) {}

  private final Reader reader;
  private final char[] buffer = new char[8192];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int limit;
  private long number;
  private boolean afterReturn;

  TextLines(InputStream in) throws IOException {
    reader = decode(in);
  }

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark, given that the text starts in ASCII.
   */
  static Reader decode(InputStream in) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in, 3);
    byte[] start = bytes.readNBytes(3);
    int pair = start.length < 2 ? -1 : ((start[0] & 0xFF) << 8) | (start[1] & 0xFF);
    int mark = pair == 0xEFBB ? start.length : pair == 0xFFFE || pair == 0xFEFF ? 2 : 0;
    Charset charset = StandardCharsets.UTF_8;
    if (pair == 0xFFFE || (pair > 0 && start[1] == 0)) {
      charset = StandardCharsets.UTF_16LE;
    } else if (pair == 0xFEFF || (pair > 0 && start[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    bytes.unread(start, mark, start.length - mark);
    return new InputStreamReader(bytes, charset);
  }

  /** The next line, or null at the end. Typographic spaces and minus signs become plain ones. */
  @Nullable Line next() throws IOException {
    text.setLength(0);
    while (position < limit || fill()) {
      char c = buffer[position++];
      boolean secondHalfOfBreak = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (secondHalfOfBreak) {
        continue;
      } else if (c == '\n' || c == '\r') {
        return new Line(++number, text.toString(), true);
      } else if (text.length() == MAX_LINE_LENGTH) {
        throw new BadInputException(
            "line "
                + (number + 1)
                + " has over "
                + MAX_LINE_LENGTH
                + " characters; put one sample on each line, or pass --format if this is not text");
      }
      text.append(
          switch (c) {
            case '\u00A0', '\u202F', '\u2009', '\u200B', '\uFEFF', '\u001A' -> ' ';
            case '\u2212', '\u2013' -> '-';
            default -> c;
          });
    }
    return text.isEmpty() ? null : new Line(++number, text.toString(), false);
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = reader.read(buffer);
    return limit > 0;
  }
}
