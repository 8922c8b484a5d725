package io.coopsdr.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes every CSV file. */
public final class Csv {
  private static final CSVFormat QUOTED =
      CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

  private Csv() {}

  /** A line of numbers and of the program's own words, quoted only where that is needed. */
  public static String line(Object... values) {
    return CSVFormat.DEFAULT.format(values) + "\n";
  }

  /** A heading with every name that occurs in the rows, then their {@link #fields}. */
  public static String table(List<ObjectNode> rows, boolean quotedHeading) {
    Set<String> columns = columns(rows);
    StringBuilder text = new StringBuilder();
    if (!rows.isEmpty()) {
      text.append(
          quotedHeading
              ? QUOTED.format(columns.stream().map(Csv::inert).toArray()) + "\n"
              : line(columns.toArray()));
    }
    rows.forEach(row -> text.append(fields(columns.stream().map(row::path).toList())).append('\n'));
    return text.toString();
  }

  /** Every name that occurs in some rows, in the order in which they first do. */
  public static Set<String> columns(List<ObjectNode> rows) {
    Set<String> columns = new LinkedHashSet<>();
    rows.forEach(row -> row.fieldNames().forEachRemaining(columns::add));
    return columns;
  }

  /** Text is quoted, and marked with an apostrophe if a spreadsheet would take it for a formula. */
  public static String fields(List<JsonNode> values) {
    return QUOTED.format(values.stream().map(Csv::cell).toArray());
  }

  private static @Nullable Object cell(JsonNode value) {
    return value.isMissingNode()
        ? null
        : value.isNumber() ? value.numberValue() : inert(value.asText());
  }

  private static String inert(String text) {
    return text.replaceFirst("^(?=[-+=@\t\r])", "'");
  }
}
