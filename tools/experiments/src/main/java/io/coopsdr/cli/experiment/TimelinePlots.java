package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Chart.Mark;
import io.coopsdr.lab.internal.Chart.Style;
import io.coopsdr.lab.internal.Plot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A two-way run over time: goodput each way, the round trip, retransmissions and the rates. */
final class TimelinePlots {
  private static final int MAX_ROWS = 600;

  /** Counters are differenced over at least this long, which is many of the link's turns. */
  private static final double WINDOW_SECONDS = 0.75;

  private static final int FORWARD = 1;
  private static final int RETURN = 2;

  private final List<JsonNode> rows = new ArrayList<>();
  private long rowsSeen;
  private long stride = 1;

  /** Takes the next row. A long run is thinned evenly; its counters lose nothing by that. */
  private void add(JsonNode row) {
    if (rowsSeen++ % stride == 0 && isPlottable(row.path("seconds"))) {
      rows.add(row);
    }
    if (rows.size() == MAX_ROWS) {
      for (int n = 0; n < MAX_ROWS / 2; n++) {
        rows.set(n, rows.get(2 * n));
      }
      rows.subList(MAX_ROWS / 2, MAX_ROWS).clear();
      stride *= 2;
    }
  }

  private static boolean isPlottable(JsonNode value) {
    return value.isNumber() && value.asDouble() >= 0 && value.asDouble() < 1e15;
  }

  /** The figures by name; none for a one-way run. */
  static Map<String, Plot> of(Run run) throws IOException {
    TimelinePlots timeline = new TimelinePlots();
    run.readTimeline(timeline::add);
    return timeline.rows.size() < 2 ? Map.of() : timeline.plots();
  }

  private Map<String, Plot> plots() {
    Map<String, Plot> plots = new LinkedHashMap<>();
    plots.put("traffic", plot("Goodput (kb/s)", way -> perSecond(way + "bytes_delivered", 8e-3)));
    plots.put("round-trip", plot("Round trip (ms)", way -> whileConnected(way + "round_trip_ms")));
    plots.put(
        "retransmissions", plot("Retransmissions/s", way -> perSecond(way + "retransmissions", 1)));
    plots.put("mode", plot("Phase II mode", way -> whileConnected(way + "mode")));
    plots.put("rate", plot("Phase I rate", way -> whileConnected(way + "rate")));
    plots.values().removeIf(Plot::isEmpty);
    return plots;
  }

  /**
   * @param line gives the unbroken pieces of a direction's line, for the prefix of its fields
   */
  private Plot plot(String title, Function<String, List<List<Mark>>> line) {
    Chart chart = new Chart(1000, 230, false);
    List<List<Mark>> back = line.apply("return_");
    back.forEach(piece -> chart.add(RETURN, Style.TRACE, "return", piece));
    line.apply("").forEach(piece -> chart.add(FORWARD, Style.TRACE, "forward", piece));
    if (!back.isEmpty()) {
      chart.key(FORWARD, Style.TRACE, "forward");
      chart.key(RETURN, Style.TRACE, "return");
    }
    chart.cover(seconds(0));
    chart.cover(seconds(rows.size() - 1));
    return new Plot(title, chart, "Time (s)", Map.of(), title);
  }

  private double seconds(int row) {
    return rows.get(row).path("seconds").asDouble();
  }

  private List<List<Mark>> perSecond(String counter, double scale) {
    List<Mark> marks = new ArrayList<>();
    int from = 0;
    for (int to = 1; to < rows.size(); to++) {
      while (seconds(to) - seconds(from + 1) >= WINDOW_SECONDS) {
        from++;
      }
      JsonNode last = rows.get(to).path(counter);
      double span = seconds(to) - seconds(from);
      if (isPlottable(last) && span >= 1e-3) {
        double rise = last.asDouble() - Math.max(0, rows.get(from).path(counter).asDouble());
        marks.add(new Mark(seconds(to), scale * Math.max(0, rise) / span, ""));
      }
    }
    return marks.isEmpty() ? List.of() : List.of(marks);
  }

  /** An outage leaves a gap, since the value is then only the last that was known. */
  private List<List<Mark>> whileConnected(String field) {
    List<List<Mark>> pieces = new ArrayList<>();
    List<Mark> piece = new ArrayList<>();
    for (int n = 0; n < rows.size(); n++) {
      JsonNode value = rows.get(n).path(field);
      if (isPlottable(value) && rows.get(n).path("connected").asBoolean()) {
        if (piece.isEmpty()) {
          pieces.add(piece);
        }
        piece.add(new Mark(seconds(n), value.asDouble(), ""));
      } else {
        piece = new ArrayList<>();
      }
    }
    return pieces;
  }
}
