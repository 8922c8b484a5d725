package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.TextLines.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads text whose samples run along its lines: one line of complex numbers or of I and Q in turn,
 * or a line of I and a line of Q.
 */
final class TextRows {
  /** A line with fewer numbers is a title, or belongs to a table. */
  private static final int MIN_NUMBERS = 32;

  private static final int MAX_ROWS = 16;

  private final TextLines lines;
  private final ByteSource.@Nullable Location file;
  private final ReadOptions options;
  private final OpenFiles open;
  private final Consumer<String> warnings;

  /** {@code file} gives the same text as {@code lines}; null if it cannot be read twice. */
  TextRows(
      TextLines lines,
      ByteSource.@Nullable Location file,
      ReadOptions options,
      OpenFiles open,
      Consumer<String> warnings) {
    this.lines = lines;
    this.file = file;
    this.options = options;
    this.open = open;
    this.warnings = warnings;
  }

  /** Whether a file that starts so is laid out in rows, and is not a wide table. */
  static boolean recognises(List<Line> start, ReadOptions options) {
    List<Line> rows = start.stream().filter(TextRows::isRow).toList();
    return rows.stream().anyMatch(Line::continues)
        || (options.columns().isEmpty() && !rows.isEmpty() && rows.size() <= 2);
  }

  private static boolean isRow(Line line) {
    return line.starts()
        && line.text().length() >= 2 * MIN_NUMBERS - 1
        && !TextCells.isComment(line.text())
        && RowValues.glance(line.text()).length >= MIN_NUMBERS
        && line.text()
                .chars()
                .filter(c -> Character.isLetter(c) && "eEijIJnNaAfF".indexOf(c) < 0)
                .count()
            < 200;
  }

  SampleReader open() throws IOException {
    if (file == null) {
      options.channelOf(1);
      return new Pairs(new RowValues(nextRow(lines), lines, warnings));
    }
    List<Line> rows = new ArrayList<>();
    for (Line line; rows.size() <= MAX_ROWS && (line = lines.next()) != null; ) {
      if (isRow(line)) {
        rows.add(line);
      } else if (!rows.isEmpty() && line.starts() && TextCells.holdsOnlyNumbers(line.text())) {
        throw new BadInputException(
            "line "
                + line.number()
                + " is much shorter than the line of samples above; join or delete it");
      }
    }
    List<Line> chosen = choose(rows);
    RowValues first = values(file, chosen.get(0));
    if (first.isComplex()) {
      int channel = options.channelOf(chosen.size());
      return new Pairs(channel == 0 ? first : values(file, chosen.get(channel)));
    } else if (chosen.size() > 2) {
      throw tooManyRows(String.valueOf(chosen.size()));
    }
    options.channelOf(1);
    return chosen.size() == 1
        ? new Pairs(first)
        : new PlanarReader(first, values(file, chosen.get(1)), 0, warnings);
  }

  private List<Line> choose(List<Line> rows) {
    List<Integer> columns = options.columns();
    if (rows.size() > MAX_ROWS) {
      throw tooManyRows("over " + MAX_ROWS);
    } else if (rows.size() == 1 && (columns.isEmpty() || options.asksForPairs())) {
      return rows;
    } else if (columns.size() > 2 || columns.stream().anyMatch(n -> n < 1 || n > rows.size())) {
      throw new BadInputException(
          "--columns takes two of its long lines, from 1 to " + rows.size());
    } else if (!columns.isEmpty()) {
      return columns.stream().map(n -> rows.get(n - 1)).toList();
    }
    List<Line> i = labelled(rows, TextCells::namesI);
    List<Line> q = labelled(rows, TextCells::namesQ);
    if (i.size() == 1 && q.size() == 1) {
      return List.of(i.get(0), q.get(0));
    }
    return rises(rows.get(0)) ? rows.subList(1, rows.size()) : rows;
  }

  private static List<Line> labelled(List<Line> rows, Predicate<String> names) {
    return rows.stream().filter(row -> names.test(label(row.text()))).toList();
  }

  private static String label(String line) {
    int length = line.length() - RowValues.withoutLabel(line).length();
    return line.substring(0, length).replaceAll("\\W+", " ").strip();
  }

  /** Whether the row is an index or a time. Its last number may be cut. */
  private static boolean rises(Line row) {
    double[] values = RowValues.glance(row.text());
    return IntStream.range(1, values.length - 1).allMatch(n -> values[n] > values[n - 1]);
  }

  private static BadInputException tooManyRows(String count) {
    return new BadInputException(
        "it has "
            + count
            + " long lines of values; put one sample on each line, or all on one, or"
            + " pass the lines of I and Q as in --columns 1,2");
  }

  private RowValues values(ByteSource.Location text, Line row) throws IOException {
    TextLines again = new TextLines(open.keep(text.open()).stream());
    Line line;
    do {
      line = nextRow(again);
    } while (line.number() < row.number());
    return new RowValues(line, again, warnings);
  }

  private static Line nextRow(TextLines from) throws IOException {
    for (Line line; (line = from.next()) != null; ) {
      if (isRow(line)) {
        return line;
      }
    }
    throw new IOException("the file changed while it was read");
  }

  /** I and Q in turn. */
  private final class Pairs implements SampleReader {
    private final RowValues row;
    private float[] values = new float[0];
    private long nextSample;

    Pairs(RowValues row) {
      this.row = row;
    }

    @Override
    public boolean read(RxBlock block) throws IOException {
      if (values.length != 2 * block.samples().length()) {
        values = new float[2 * block.samples().length()];
      }
      int count = row.read(values);
      for (int n = 0; n < count / 2; n++) {
        block.samples().i()[n] = values[2 * n];
        block.samples().q()[n] = values[2 * n + 1];
      }
      if (count % 2 == 1) {
        warnings.accept(TextReader.ODD_COUNT);
      }
      for (Line line; count < values.length && (line = lines.next()) != null; ) {
        if (isRow(line)) {
          throw new BadInputException(
              "line "
                  + line.number()
                  + " is a second line of values, which a pipe cannot be read for; name the file");
        }
      }
      block.filled(nextSample, count / 2);
      nextSample += count / 2;
      return count > 1;
    }
  }
}
