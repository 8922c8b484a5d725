package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Chart.Mark;
import io.coopsdr.lab.internal.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A two-way run over time: goodput each way, the round trip, retransmissions and the rates. */
final class TimelinePlots {
  private static final int MAX_ROWS = 600;

  /** Counters are differenced over at least this long, which is many of the link's turns. */
  private static final double WINDOW_SECONDS = 0.75;

  private static final int FORWARD = 0;
  private static final int RETURN = 1;
  private static final int NEITHER = 2;

  private final List<JsonNode> rows = new ArrayList<>();
  private long rowsSeen;
  private long stride = 1;

  /** Takes the next row. A long run is thinned evenly; its counters lose nothing by that. */
  void add(JsonNode row) {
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

  Html html(String runName) {
    if (rows.size() < 2) {
      return new Html();
    }
    Html charts = new Html();
    for (Html chart :
        List.of(
            eachWay("Goodput (kb/s)", way -> perSecond(way + "bytes_delivered", 8e-3)),
            chart("Round trip (ms)", Map.of(NEITHER, whileConnected("round_trip_ms"))),
            eachWay("Retransmissions a second", way -> perSecond(way + "retransmissions", 1)),
            eachWay("Phase II mode", way -> whileConnected(way + "mode")),
            chart("Phase I rate", Map.of(FORWARD, whileConnected("rate"))))) {
      charts.add("{}", chart);
    }
    return new Html()
        .add(
            "<section><h2>Over time: {}</h2><ul class='legend'><li>{}forward</li><li>{}return</li></ul>{}</section>",
            runName,
            Chart.swatch(FORWARD, Chart.Style.MEASURED),
            Chart.swatch(RETURN, Chart.Style.MEASURED),
            charts);
  }

  private Html eachWay(String title, Function<String, List<List<Mark>>> ofPrefix) {
    return chart(title, Map.of(FORWARD, ofPrefix.apply(""), RETURN, ofPrefix.apply("return_")));
  }

  /** Each colour has the unbroken pieces of its line. */
  private Html chart(String title, Map<Integer, List<List<Mark>>> lines) {
    Chart chart = new Chart(1000, 230, false);
    for (int colour = NEITHER; colour >= FORWARD; colour--) {
      for (List<Mark> piece : lines.getOrDefault(colour, List.of())) {
        chart.add(colour, Chart.Style.TRACE, piece);
      }
    }
    chart.cover(seconds(0));
    chart.cover(seconds(rows.size() - 1));
    return chart.isEmpty() ? new Html() : chart.svg("Time (s)", Map.of(), title);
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
