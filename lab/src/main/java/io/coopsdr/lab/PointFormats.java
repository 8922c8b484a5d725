package io.coopsdr.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.coopsdr.lab.internal.Csv;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Points as table rows, JSON objects and CSV. */
public final class PointFormats {
  private static final String ROW = "%7s %12s %12s  %-29s  %-29s  %s";

  /** The heading over {@link #tableRow}. */
  public static final String TABLE_HEADING =
      String.format(
          Locale.ROOT,
          ROW,
          "SNR dB",
          "frames",
          "in error",
          "BER      (95% interval)",
          "SER      (95% interval)",
          "FER      (95% interval)");

  private PointFormats() {}

  /** One line for people. */
  public static String tableRow(Point point) {
    Tally tally = point.tally();
    return String.format(
        Locale.ROOT,
        ROW,
        BigDecimal.valueOf(point.snrDb()).stripTrailingZeros().toPlainString(),
        tally.frames(),
        tally.frameErrors(),
        cell(tally.rate(Metric.BER)),
        cell(tally.rate(Metric.SER)),
        cell(tally.rate(Metric.FER)));
  }

  private static String cell(ErrorRate rate) {
    return rate.value() == 0
        ? String.format(Locale.ROOT, "0        (below %.2e)", rate.high())
        : String.format(Locale.ROOT, "%.2e (%.2e, %.2e)", rate.value(), rate.low(), rate.high());
  }

  /** The rates, their intervals, the counts behind them, and what it takes to repeat the run. */
  public static ObjectNode json(Point point, List<String> notes) {
    ObjectNode json = values(point);
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  private static ObjectNode values(Point point) {
    Tally tally = point.tally();
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("snr_db", point.snrDb());
    for (Metric metric : Metric.values()) {
      String name = metric.name().toLowerCase(Locale.ROOT);
      ErrorRate rate = tally.rate(metric);
      json.put(name, rate.value()).put(name + "_low", rate.low()).put(name + "_high", rate.high());
    }
    return json.put("frames", tally.frames())
        .put("frame_errors", tally.frameErrors())
        .put("bits", tally.bits())
        .put("bit_errors", tally.bitErrors())
        .put("symbols", tally.symbols())
        .put("symbol_errors", tally.symbolErrors())
        .put("seed", point.sweep().seed())
        .put("sim", point.sweep().link().arguments());
  }

  /**
   * A heading, then a row per point: the values of {@link #json} but the notes, and its curve's
   * label.
   */
  public static String csv(Map<String, List<Point>> curves) {
    List<ObjectNode> rows = new ArrayList<>();
    curves.forEach(
        (label, points) -> points.forEach(point -> rows.add(values(point).put("curve", label))));
    return Csv.table(rows, false);
  }

  /** Text is quoted, and marked with an apostrophe if a spreadsheet would take it for a formula. */
  public static String csvField(JsonNode value) {
    return Csv.fields(List.of(value.isMissingNode() ? TextNode.valueOf("") : value));
  }
}
