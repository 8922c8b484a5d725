package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.TextLines.Line;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The numbers along one line of text of any length. A complex number gives two values. */
final class RowValues implements PlanarReader.Rail {
  /** So much of the line shows how it is written. */
  private static final int LAYOUT_CHARS = 1 << 16;

  private static final int MAX_NUMBER_CHARS = 256;
  private static final String SEPARATORS = ",;|\t";
  private static final String DECIMAL_COMMA = ",(?=\\d)";
  private static final String PADDING = " ()[]{}\"'";

  private static final Pattern WITH_POINT = number("\\d++", "\\.");

  /** What comes before the first number, such as {@code I:} or {@code x = np.array([}. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)(?:.{0,200}[=:])?"
              + "(?:[^\\p{L}\\d.+#-]*+(?!(?:nan|inf|n/?a|null|none)\\b)\\p{L}[\\p{L}\\w.]*+){0,20}");

  private final TextLines lines;
  private final long lineNumber;
  private final Consumer<String> warnings;
  private final StringBuilder text = new StringBuilder();
  private final Matcher plain;
  private final Matcher quoted;
  private final boolean complex;

  /** What separates the numbers at even places, and at odd ones. */
  private final @Nullable String[] separators = new String[2];

  private int position;
  private boolean continues;
  private long numbers;
  private @Nullable Float imaginary;

  /** Reads the line that starts with {@code first} and goes on in {@code lines}. */
  RowValues(Line first, TextLines lines, Consumer<String> warnings) throws IOException {
    this.lines = lines;
    this.warnings = warnings;
    lineNumber = first.number();
    text.append(withoutLabel(first.text()));
    continues = first.continues();
    fill(LAYOUT_CHARS);
    complex = has("[\\d.][ijIJ](?!\\w)");
    String digits = hasSpacedThousands() ? "\\d++(?: \\d{3})*+" : "\\d++";
    plain = number(digits, hasDecimalCommas() ? DECIMAL_COMMA : "\\.").matcher(text);
    boolean quotesDecimals = has("\"-?\\d+,\\d") && !has("\"-?\\d+,-");
    quoted = quotesDecimals ? number(digits, DECIMAL_COMMA).matcher(text) : plain;
    CharSequence start = quotesDecimals ? text.toString().replaceAll("(\"-?\\d+),", "$1.") : text;
    TextCells.refuseThousandsSeparators(
        plain
            .pattern()
            .matcher(start)
            .results()
            .limit(1000)
            .map(n -> n.group().replace(',', '.'))
            .toList());
    if (first.text().matches("(?s) *[,;|].*")) {
      throw unlike("is empty");
    }
  }

  private static Pattern number(String digits, String mark) {
    String unsigned =
        "(?:(?:" + digits + "(?:" + mark + "\\d*+)?|" + mark + "\\d++)(?:e[-+]?\\d++)?|nan|inf)";
    return Pattern.compile("(?i)([-+]?U)(?:([ij])| *+([-+]) *+(-?U)[ij])?".replace("U", unsigned));
  }

  /** As in 1 903;495, where a space never stands before anything but three digits. */
  private boolean hasSpacedThousands() {
    return has("[;\t]-?\\d{1,3}[;\t]") && !has("\\d (?!\\d{3}(?!\\d))[-\\d]++[;\t]");
  }

  static String withoutLabel(String line) {
    Matcher label = LABEL.matcher(line);
    return label.lookingAt() ? line.substring(label.end()) : line;
  }

  /** The real parts of the numbers in the start of a line, read without regard to its layout. */
  static double[] glance(String line) {
    return WITH_POINT
        .matcher(withoutLabel(line))
        .results()
        .mapToDouble(number -> TextCells.value(number.group(1)))
        .toArray();
  }

  private boolean has(String pattern) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  /** A comma between digits is a decimal one if something else parts the numbers. */
  private boolean hasDecimalCommas() {
    String other = "[\\dijIJ)](?:,? +|[;|\t] *)[-+(\\d]";
    if (!has("\\d,\\d")
        || !has(other)
        || has("\\d\\.\\d|\\d,-|\"")
        || (!complex && has("[(\\[]\\d+,\\d+[)\\]]"))) {
      return false;
    } else if (!complex && !has("-|[ ;|\t]\\d+(?:[ ;|\t]|, )")) {
      throw new BadInputException(
          "line "
              + lineNumber
              + " may hold pairs such as 12,34 or numbers with a decimal comma;"
              + " save it with decimal points, or with one sample on each line");
    }
    return true;
  }

  boolean isComplex() {
    return complex;
  }

  @Override
  public int read(float[] values) throws IOException {
    int count = 0;
    while (count < values.length) {
      if (imaginary != null) {
        values[count++] = imaginary;
        imaginary = null;
        continue;
      }
      Matcher number = nextNumber();
      if (number == null) {
        break;
      }
      boolean onlyImaginary = number.group(2) != null;
      float first = value(number.group(1));
      values[count++] = onlyImaginary ? 0 : first;
      if (complex) {
        float second = number.group(4) == null ? 0 : value(number.group(4));
        imaginary = onlyImaginary ? first : "-".equals(number.group(3)) ? -second : second;
      } else if (onlyImaginary || number.group(4) != null) {
        throw unlike("is complex, unlike those before it");
      }
      position = number.end();
      numbers++;
    }
    return count;
  }

  private static float value(String number) {
    return TextCells.value(number.replace(',', '.').replace(" ", ""));
  }

  private @Nullable Matcher nextNumber() throws IOException {
    String separator = "";
    char last = ' ';
    for (fill(MAX_NUMBER_CHARS);
        position < text.length() && isGap(position);
        fill(MAX_NUMBER_CHARS)) {
      last = text.charAt(position++);
      separator +=
          SEPARATORS.indexOf(last) >= 0 && separator.length() < 8 ? String.valueOf(last) : "";
    }
    if (position == text.length()) {
      return null;
    }
    Matcher number = (last == '"' ? quoted : plain).reset().region(position, text.length());
    if (!number.lookingAt() || (number.end() < text.length() ? !isGap(number.end()) : continues)) {
      passOverIfLast();
      return null;
    }
    if (!complex
        && last == '('
        && number.end() < text.length()
        && text.charAt(number.end()) == ')') {
      throw unlike("is in brackets, which may stand for a minus sign");
    }
    // An empty cell or a stray comma would pair every later I with the wrong Q.
    int place = (int) (numbers % 2);
    if (numbers > 0 && separators[place] == null) {
      separators[place] = separator;
    } else if (numbers > 0 && !separator.equals(separators[place])) {
      throw unlike("is not separated like the others, so one may be missing");
    }
    return number;
  }

  private boolean isGap(int at) {
    char c = text.charAt(at);
    return SEPARATORS.indexOf(c) >= 0 || PADDING.indexOf(c) >= 0;
  }

  private void passOverIfLast() {
    String rest = text.substring(position);
    if (continues || rest.length() > MAX_NUMBER_CHARS || glance(rest).length > 1) {
      throw unlike("is not a number");
    } else if (!rest.matches("(dtype|shape)=.*")) {
      warnings.accept(quote() + " is no number and ends the line");
    }
    position = text.length();
  }

  private BadInputException unlike(String fault) {
    return new BadInputException(quote() + " " + fault + "; mend it");
  }

  private String quote() {
    String excerpt = text.substring(position, Math.min(text.length(), position + 20));
    return "value " + (numbers + 1) + " of line " + lineNumber + " ('" + excerpt + "')";
  }

  /** Has so many characters ready, unless the line ends first. */
  private void fill(int chars) throws IOException {
    while (continues && text.length() - position < chars) {
      text.delete(0, position);
      position = 0;
      Line piece = lines.next();
      continues = piece != null && piece.continues();
      text.append(piece == null ? "" : piece.text());
    }
  }
}
