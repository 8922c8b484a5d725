package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a table of samples is laid out, worked out from its first lines. */
final class TextLayout {
  private static final String UNSIGNED = "(?:(?:\\d++\\.?\\d*+|\\.\\d++)(?:e[-+]?\\d++)?|nan|inf)";
  private static final Pattern REAL = Pattern.compile("(?i)[-+]?" + UNSIGNED);
  private static final Pattern COMPLEX =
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

  private static final Pattern I_NAME = columnName("i|re|real|in-?_?phase");
  private static final Pattern Q_NAME = columnName("q|im|imag|imaginary|quadrature");

  /** In order of preference. A comma that separates nothing is a decimal comma. */
  private static final List<Character> SEPARATORS = List.of(';', '\t', '|', ' ', ',');

  private final char separator;
  private final int firstRow;
  private final int columnCount;
  private final int iColumn;
  private final int qColumn;
  private final boolean inTurn;

  /**
   * Finds the layout of the first lines of a file.
   *
   * @param columns the columns of I and Q counted from 1, or of complex values; empty to find them
   */
  TextLayout(List<String> lines, List<Integer> columns) {
    separator = bestSeparator(lines);
    List<List<String>> rows = lines.stream().map(line -> split(line, separator)).toList();
    List<List<String>> data = rows.stream().filter(TextLayout::holdsNumbers).toList();
    if (data.isEmpty()) {
      throw new BadInputException(
          "found no row of numbers in the first "
              + lines.size()
              + " lines; write I and Q on each line");
    }
    List<String> typical = data.get(data.size() / 2);
    columnCount = typical.size();
    firstRow = findFirstRow(rows, numbers(typical));
    inTurn = columnCount == 1 && columns.equals(List.of(1, 2));
    List<Integer> chosen =
        inTurn
            ? List.of(0)
            : columns.isEmpty()
                ? findColumns(
                    rows.subList(0, firstRow), rows.subList(firstRow, rows.size()), typical)
                : columns.stream().map(column -> column - 1).toList();
    if (columns.isEmpty() && chosen.stream().anyMatch(n -> n >= columnCount)) {
      throw SampleFormat.realValued("the column of I or of Q is empty");
    } else if (chosen.size() > 2 || chosen.stream().anyMatch(n -> n < 0 || n >= columnCount)) {
      throw new BadInputException(
          "--columns takes two numbers from 1 to " + columnCount + ", as in 1,2");
    }
    iColumn = chosen.get(0);
    qColumn = chosen.get(chosen.size() - 1);
    refuseThousandsSeparators(
        data.stream()
            .filter(row -> row.size() == columnCount)
            .flatMap(row -> chosen.stream().map(row::get))
            .toList());
  }

  /** Under column names any row with a number counts, so that a damaged one is reported. */
  private static int findFirstRow(List<List<String>> rows, int numbersInARow) {
    int needed = numbersInARow;
    int n = 0;
    for (; isHeader(rows.get(n)) || numbers(rows.get(n)) < needed; n++) {
      needed = isHeader(rows.get(n)) ? 1 : needed;
      if (n == rows.size() - 1) {
        return 0;
      }
    }
    return n;
  }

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

  /** The index of the first line of samples. */
  int firstRow() {
    return firstRow;
  }

  /** Whether the table's only column holds I and Q in turn. */
  boolean isInTurn() {
    return inTurn;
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

  /** Whether the line is empty, a comment, or a repeat of the column names. */
  boolean isFiller(String line) {
    return isHeader(split(line, separator)) || split(line, separator).isEmpty();
  }

  /** Whether a line above the table may be its first sample, damaged, rather than a title. */
  boolean resemblesSample(String line) {
    List<String> cells = split(line, separator);
    return cells.size() <= columnCount && holdsNumbers(cells) && !isHeader(cells);
  }

  /** I and Q, or null if the line holds no sample. */
  float @Nullable [] parse(String line) {
    List<String> cells = split(line, separator);
    if (cells.size() <= Math.max(iColumn, qColumn)
        || (cells.size() > columnCount && numbers(cells) > columnCount)) {
      return null;
    }
    if (iColumn == qColumn) {
      Matcher parts = COMPLEX.matcher(cells.get(iColumn));
      return isNumber(cells.get(iColumn)) && parts.matches()
          ? new float[] {value(parts.group(1)), value(parts.group(2))}
          : null;
    }
    String i = cells.get(iColumn);
    String q = cells.get(qColumn);
    return REAL.matcher(i).matches() && REAL.matcher(q).matches()
        ? new float[] {value(i), value(q)}
        : null;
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

  /** The separator that yields the most rows of several numbers, and then the most numbers. */
  private static char bestSeparator(List<String> lines) {
    char best = ',';
    long bestScore = 0;
    for (char candidate : SEPARATORS) {
      long score = 0;
      for (String line : lines) {
        List<String> cells = split(line, candidate);
        score += cells.size() > 1 && holdsNumbers(cells) ? Math.min(2, numbers(cells)) : 0;
      }
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  private static List<Integer> findColumns(
      List<List<String>> above, List<List<String>> rows, List<String> typical) {
    for (int n = above.size() - 1; n >= 0; n--) {
      if (isHeader(above.get(n))) {
        // R leaves the column of row names without a heading.
        int shift = Math.max(0, typical.size() - above.get(n).size());
        return List.of(shift + find(above.get(n), I_NAME), shift + find(above.get(n), Q_NAME));
      }
    }
    List<List<String>> data = rows.stream().filter(row -> row.size() == typical.size()).toList();
    List<Integer> numeric = new ArrayList<>();
    List<Integer> complex = new ArrayList<>();
    for (int n = 0; n < typical.size(); n++) {
      int column = n;
      if (data.stream()
          .map(row -> row.get(column))
          .anyMatch(cell -> isNumber(cell) && cell.matches("(?i).*[ij]\\)?"))) {
        complex.add(n);
      } else if (isNumber(typical.get(n))) {
        numeric.add(n);
      }
    }
    if (complex.size() == 1) {
      return complex;
    } else if (complex.size() > 1) {
      throw new BadInputException(
          "the table has "
              + complex.size()
              + " columns of complex values; put one sample on each line, or choose as in --columns 1");
    }
    while (numeric.size() > 1
        && data.size() > 8 * (3 - numeric.size())
        && rises(data, numeric.get(0))) {
      numeric.remove(0); // An index or a time.
    }
    if (numeric.size() < 2) {
      throw SampleFormat.oneColumn("the table has one column of values");
    } else if (numeric.size() > 2) {
      throw new BadInputException(
          "the table has "
              + numeric.size()
              + " columns of values; head two of them I and Q, or pass them as in --columns 1,2");
    }
    return numeric;
  }

  private static boolean rises(List<List<String>> rows, int column) {
    double[] values =
        rows.stream()
            .map(row -> row.get(column))
            .filter(REAL.asMatchPredicate())
            .mapToDouble(TextLayout::value)
            .toArray();
    return values.length > 1
        && IntStream.range(1, values.length).allMatch(n -> values[n] > values[n - 1]);
  }

  private static Pattern columnName(String names) {
    return Pattern.compile("(?:.*[ _.])?(?:" + names + ")(?:[ _(\\[].*)?");
  }

  private static boolean isHeader(List<String> cells) {
    int i = find(cells, I_NAME);
    int q = find(cells, Q_NAME);
    return i >= 0 && q >= 0 && i != q;
  }

  /** The last match, since a first column called i is often the index. */
  private static int find(List<String> cells, Pattern name) {
    int n = cells.size() - 1;
    while (n >= 0 && !name.matcher(cells.get(n).toLowerCase(Locale.ROOT)).matches()) {
      n--;
    }
    return n;
  }

  private static boolean holdsNumbers(List<String> cells) {
    return numbers(cells) > 0;
  }

  private static int numbers(List<String> cells) {
    return (int) cells.stream().filter(TextLayout::isNumber).count();
  }

  private static boolean isNumber(String cell) {
    Matcher parts = COMPLEX.matcher(cell);
    return parts.matches() && (parts.group(1) != null || parts.group(2) != null);
  }

  /** The cells of a line, without quotes, comments or empty cells at the end. */
  private static List<String> split(String line, char separator) {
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
