package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How numbers and the names of columns are written in text. */
final class TextCells {
  private static final String UNSIGNED = "(?:(?:\\d++\\.?\\d*+|\\.\\d++)(?:e[-+]?\\d++)?|nan|inf)";
  static final Pattern REAL = Pattern.compile("(?i)[-+]?" + UNSIGNED);
  static final Pattern COMPLEX =
      Pattern.compile(
          "(?i)\\(?([-+]?"
              + UNSIGNED
              + ")??(?:(?:^|(?<=\\()|\\+?(?=-)|\\+)(-?"
              + UNSIGNED
              + ")[ij])?\\)?");
  private static final Pattern SPACED_COMPLEX = Pattern.compile("(?<=\\d) +([-+]) +(?=[\\d.])");
  private static final Pattern SPACED_THOUSANDS = Pattern.compile("(?<=\\d) (?=\\d{3}(?!\\d))");
  private static final Pattern BRACKETED_ROW = Pattern.compile("[(\\[]++([^()\\[\\]]*+)[)\\]]++,?");

  /** A spreadsheet's #N/A or #DIV/0! is a damaged value, not a comment. */
  private static final Pattern COMMENT = Pattern.compile("%|//|#(?!N/A|[A-Z/0]{3,5}[!?])");

  static final Pattern I_NAME = columnName("i|re|real|in-?_?phase");
  static final Pattern Q_NAME = columnName("q|im|imag|imaginary|quadrature");

  private TextCells() {}

  /** Values such as 1.903 among values such as 495 may be integers, which would be misread. */
  static void refuseThousandsSeparators(List<String> cells) {
    List<String> whole = cells.stream().filter(cell -> cell.matches("-?\\d{1,3}")).toList();
    List<String> grouped =
        cells.stream().filter(cell -> cell.matches("-?[1-9]\\d{0,2}(\\.\\d{3})+")).toList();
    if (!grouped.isEmpty()
        && whole.size() + grouped.size() == cells.size()
        && whole.stream().anyMatch(cell -> cell.length() > 2)) {
      throw new BadInputException(
          "values such as "
              + grouped.get(0)
              + " beside "
              + whole.get(0)
              + " seem to have thousands separators; save the table without them");
    }
  }

  static boolean isComment(String line) {
    return COMMENT.matcher(line.strip()).lookingAt();
  }

  static boolean holdsOnlyNumbers(String line) {
    return line.matches("(?=\\D*+\\d)[-+\\d.eEij,;|\\s()\\[\\]{}\"]*+");
  }

  /** Whether a column or an array of this name would hold I. */
  static boolean namesI(String name) {
    return I_NAME.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  static boolean namesQ(String name) {
    return Q_NAME.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  static float value(@Nullable String number) {
    if (number == null) {
      return 0;
    }
    return switch (Character.toLowerCase(number.charAt(number.length() - 1))) {
      case 'n' -> Float.NaN;
      case 'f' -> number.startsWith("-") ? Float.NEGATIVE_INFINITY : Float.POSITIVE_INFINITY;
      default -> Float.parseFloat(number);
    };
  }

  private static Pattern columnName(String names) {
    return Pattern.compile("(?:.*[ _.])?(?:" + names + ")(?:[ _(\\[].*)?");
  }

  static boolean isHeader(List<String> cells) {
    int i = find(cells, I_NAME);
    int q = find(cells, Q_NAME);
    return i >= 0 && q >= 0 && i != q;
  }

  /** The last match, since a first column called i is often the index. */
  static int find(List<String> cells, Pattern name) {
    int n = cells.size() - 1;
    while (n >= 0 && !name.matcher(cells.get(n).toLowerCase(Locale.ROOT)).matches()) {
      n--;
    }
    return n;
  }

  static boolean holdsNumbers(List<String> cells) {
    return numbers(cells) > 0;
  }

  static int numbers(List<String> cells) {
    return (int) cells.stream().filter(TextCells::isNumber).count();
  }

  static boolean isNumber(String cell) {
    Matcher parts = COMPLEX.matcher(cell);
    return parts.matches() && (parts.group(1) != null || parts.group(2) != null);
  }

  /** The cells of a line, without quotes, comments or empty cells at the end. */
  static List<String> split(String line, char separator) {
    String text = line.strip();
    List<String> cells = new ArrayList<>();
    if (COMMENT.matcher(text).lookingAt()) {
      // numpy.savetxt writes the column names as a comment.
      List<String> names = split(text.replaceFirst("^[#%/\\s]+", ""), separator);
      return isHeader(names) && numbers(names) == 0 ? names : cells;
    }
    // C++ prints a complex number as (1,2), and Python a pair as (1, 2) or [1, 2].
    Matcher bracketed = BRACKETED_ROW.matcher(text);
    text = bracketed.matches() ? bracketed.group(1) : line;
    text = separator == ' ' ? text.strip().replace('\t', ' ') : text;
    if (text.indexOf('i') >= 0 || text.indexOf('j') >= 0) {
      text = SPACED_COMPLEX.matcher(text).replaceAll("$1");
    }
    if (separator != ' ' && text.indexOf(' ') >= 0) {
      text = SPACED_THOUSANDS.matcher(text).replaceAll("");
    }
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int n = 0; n <= text.length(); n++) {
      char c = n < text.length() ? text.charAt(n) : separator;
      if (c == '"') {
        quoted = !quoted;
      } else if (c != separator || quoted) {
        boolean decimal =
            c == ','
                && n > 0
                && n + 1 < text.length()
                && Character.isDigit(text.charAt(n - 1))
                && Character.isDigit(text.charAt(n + 1));
        cell.append(decimal ? '.' : c);
      } else if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell.toString().strip());
        cell.setLength(0);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }
}
