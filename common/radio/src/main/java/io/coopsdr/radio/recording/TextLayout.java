package io.coopsdr.radio.recording;

import static io.coopsdr.radio.recording.TextCells.COMPLEX;
import static io.coopsdr.radio.recording.TextCells.I_NAME;
import static io.coopsdr.radio.recording.TextCells.Q_NAME;
import static io.coopsdr.radio.recording.TextCells.REAL;
import static io.coopsdr.radio.recording.TextCells.find;
import static io.coopsdr.radio.recording.TextCells.holdsNumbers;
import static io.coopsdr.radio.recording.TextCells.isHeader;
import static io.coopsdr.radio.recording.TextCells.isNumber;
import static io.coopsdr.radio.recording.TextCells.numbers;
import static io.coopsdr.radio.recording.TextCells.refuseThousandsSeparators;
import static io.coopsdr.radio.recording.TextCells.split;
import static io.coopsdr.radio.recording.TextCells.value;

import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a table of samples is laid out, worked out from its first lines. */
final class TextLayout {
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
    List<List<String>> data = rows.stream().filter(TextCells::holdsNumbers).toList();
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

  /** The index of the first line of samples. */
  int firstRow() {
    return firstRow;
  }

  /** Whether the table's only column holds I and Q in turn. */
  boolean isInTurn() {
    return inTurn;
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
            .mapToDouble(TextCells::value)
            .toArray();
    return values.length > 1
        && IntStream.range(1, values.length).allMatch(n -> values[n] > values[n - 1]);
  }
}
