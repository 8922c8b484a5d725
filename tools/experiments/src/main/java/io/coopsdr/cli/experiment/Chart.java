package io.coopsdr.cli.experiment;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A plot as inline SVG, which needs no script and takes its colours from the page's style. */
final class Chart {
  private static final int COLOURS = 8;
  private static final List<String> MARKERS =
      List.of(
          "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
          "m-4-4h8v8h-8z",
          "m0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z",
          "m0-5.5l5 9h-10z",
          "m-1.7-5h3.4v3.3h3.3v3.4h-3.3v3.3h-3.4v-3.3h-3.3v-3.4h3.3z");
  private static final String BOUND_MARKER = "m-5-3h10l-5 9z";
  private static final double LEFT = 68;
  private static final double RIGHT = 14;
  private static final double TOP = 12;
  private static final double BOTTOM = 54;

  /** How a series is drawn. */
  enum Style {
    /** A line with markers and intervals. */
    MEASURED,
    /** A dashed line with small rings. */
    REFERENCE,
    /** The rings alone. */
    RINGS,
    /** A thin line alone. */
    TRACE,
    /** Markers alone. */
    POINTS
  }

  /** A value with its interval. On a logarithmic axis, a value of 0 is drawn as its upper bound. */
  record Mark(double x, double y, double low, double high, String tip) {
    Mark(double x, double y, String tip) {
      this(x, y, y, y, tip);
    }
  }

  private record Series(int index, Style style, List<Mark> marks) {}

  private final double width;
  private final double height;
  private final boolean logarithmic;
  private final List<Series> series = new ArrayList<>();
  private double minX;
  private double maxX;
  private double minY;
  private double maxY;

  Chart(int width, int height, boolean logarithmic) {
    this.width = width;
    this.height = height;
    this.logarithmic = logarithmic;
  }

  /** Adds a series; those of one index share a colour and a marker. */
  void add(int index, Style style, List<Mark> marks) {
    series.add(new Series(index, style, marks));
  }

  boolean isEmpty() {
    return series.stream().allMatch(each -> each.marks().isEmpty());
  }

  /** A series' line and marker, for a legend. */
  static Html swatch(int index) {
    return new Html()
        .add(
            "<svg class='swatch c{}' viewBox='0 0 34 14'><path class='line' d='M0 7h34'/><path class='mark' d='M17 7{}'/></svg>",
            index % COLOURS,
            MARKERS.get(index % MARKERS.size()));
  }

  /** Draws the chart, with round ticks on the x axis if none are given. */
  Html draw(String xTitle, Map<Double, String> xTicks, String yTitle) {
    List<Mark> marks = series.stream().flatMap(each -> each.marks().stream()).toList();
    DoubleSummaryStatistics xs = marks.stream().mapToDouble(Mark::x).summaryStatistics();
    double span = xs.getMax() - xs.getMin();
    double margin = span > 0 ? span * (xTicks.size() == 2 || xTicks.size() == 3 ? 0.25 : 0.05) : 1;
    minX = xs.getMin() - margin;
    maxX = xs.getMax() + margin;
    Html svg = new Html();
    svg.add(
        "<svg class='chart' viewBox='0 0 {} {}' role='img' aria-label='{} against {}'>",
        width,
        height,
        yTitle,
        xTitle);
    if (logarithmic) {
      drawDecades(marks, svg);
    } else {
      drawLinearScale(marks, svg);
    }
    (xTicks.isEmpty() ? roundTicks(minX, maxX) : xTicks)
        .forEach(
            (x, label) -> {
              if (x >= minX && x <= maxX) {
                svg.add("<path class='grid' d='M{} {}V{}'/>", px(x), TOP, height - BOTTOM);
                svg.add("<text x='{}' y='{}'>{}</text>", px(x), height - BOTTOM + 20, label);
              }
            });
    svg.add("<path class='frame' d='M{} {}V{}H{}'/>", LEFT, TOP, height - BOTTOM, width - RIGHT);
    svg.add(
        "<text class='title' x='{}' y='{}'>{}</text>",
        (LEFT + width - RIGHT) / 2,
        height - 8,
        xTitle);
    svg.add(
        "<text class='title' transform='translate(15 {})rotate(-90)'>{}</text>",
        (TOP + height - BOTTOM) / 2,
        yTitle);
    series.forEach(each -> drawSeries(each, svg));
    return svg.add("</svg>");
  }

  private void drawDecades(List<Mark> marks, Html svg) {
    double lowest =
        marks.stream().mapToDouble(mark -> mark.y() > 0 ? mark.y() : mark.high()).min().orElse(1);
    double highest = marks.stream().mapToDouble(Mark::high).max().orElse(1);
    maxY = Math.min(0, Math.ceil(Math.log10(highest)));
    minY = Math.max(-15, Math.min(maxY - 1, Math.floor(Math.log10(lowest))));
    for (int decade = (int) minY; decade <= maxY; decade++) {
      for (int multiple = 2; multiple < 10 && decade < maxY; multiple++) {
        svg.add(
            "<path class='grid minor' d='M{} {}H{}'/>",
            LEFT,
            py(multiple * Math.pow(10, decade)),
            width - RIGHT);
      }
      drawYTick(
          Math.pow(10, decade),
          decade == 0
              ? new Html().add("1")
              : new Html().add("10<tspan class='power' dy='-6'>&minus;{}</tspan>", -decade),
          svg);
    }
  }

  private void drawLinearScale(List<Mark> marks, Html svg) {
    DoubleSummaryStatistics ys = marks.stream().mapToDouble(Mark::y).summaryStatistics();
    Map<Double, String> ticks = roundTicks(Math.min(0, ys.getMin()), Math.max(ys.getMax(), 1));
    minY = ticks.keySet().stream().mapToDouble(y -> y).min().orElseThrow();
    maxY = ticks.keySet().stream().mapToDouble(y -> y).max().orElseThrow();
    ticks.forEach((y, label) -> drawYTick(y, new Html().add("{}", label), svg));
  }

  private void drawYTick(double y, Html label, Html svg) {
    svg.add("<path class='grid' d='M{} {}H{}'/>", LEFT, py(y), width - RIGHT);
    svg.add("<text class='y' x='{}' y='{}'>{}</text>", LEFT - 8, py(y) + 5, label);
  }

  /**
   * About six ticks at multiples of 1, 2 or 5, from at or below one end to at or above the other.
   */
  private static Map<Double, String> roundTicks(double low, double high) {
    double rough = Math.log10((high - low) / 6);
    int exponent = (int) Math.floor(rough);
    double mantissa = Math.pow(10, rough - exponent);
    BigDecimal step =
        BigDecimal.valueOf(mantissa > 5 ? 10 : mantissa > 2 ? 5 : 2).scaleByPowerOfTen(exponent);
    Map<Double, String> ticks = new LinkedHashMap<>();
    for (long n = (long) Math.floor(low / step.doubleValue());
        n <= (long) Math.ceil(high / step.doubleValue());
        n++) {
      BigDecimal tick = step.multiply(BigDecimal.valueOf(n)).stripTrailingZeros();
      ticks.put(tick.doubleValue(), tick.toPlainString());
    }
    return ticks;
  }

  private void drawSeries(Series each, Html svg) {
    List<Mark> placed = each.marks().stream().filter(mark -> !isBound(mark)).toList();
    svg.add("<g class='c{}' transform='translate({})'>", each.index() % COLOURS, nudge(each));
    Html line = new Html();
    placed.forEach(mark -> line.add("{},{} ", px(mark.x()), py(mark.y())));
    switch (each.style()) {
      case REFERENCE -> svg.add("<polyline class='line dashed' points='{}'/>", line);
      case TRACE -> svg.add("<polyline class='line thin' points='{}'/>", line);
      case MEASURED -> svg.add("<polyline class='line' points='{}'/>", line);
      case POINTS, RINGS -> {}
    }
    if (each.style() == Style.REFERENCE || each.style() == Style.RINGS) {
      placed.forEach(
          mark ->
              svg.add(
                  "<circle class='ring' cx='{}' cy='{}' r='3'><title>{}</title></circle>",
                  px(mark.x()),
                  py(mark.y()),
                  mark.tip()));
    } else if (each.style() != Style.TRACE) {
      each.marks().forEach(mark -> drawMark(mark, MARKERS.get(each.index() % MARKERS.size()), svg));
    }
    svg.add("</g>");
  }

  /** Moves each curve sideways by a hair, so that the intervals at one x do not hide each other. */
  private double nudge(Series each) {
    if (!logarithmic) {
      return 0;
    }
    int last = series.stream().mapToInt(Series::index).max().orElse(0);
    return (each.index() - last / 2.0) * width / 300 * Math.min(1, 5.0 / (last + 1));
  }

  private void drawMark(Mark mark, String shape, Html svg) {
    double x = px(mark.x());
    if (isBound(mark)) {
      svg.add(
          "<path class='ring' d='M{} {}{}'><title>{}</title></path>",
          x,
          py(mark.high()),
          BOUND_MARKER,
          mark.tip());
      return;
    } else if (mark.high() > mark.low()) {
      svg.add(
          "<path class='bar' d='M{} {}h5m-2.5 0V{}m-2.5 0h5'/>",
          x - 2.5,
          py(mark.high()),
          py(mark.low()));
    }
    svg.add(
        "<path class='mark' d='M{} {}{}'><title>{}</title></path>",
        x,
        py(mark.y()),
        shape,
        mark.tip());
  }

  private boolean isBound(Mark mark) {
    return logarithmic && mark.y() <= 0;
  }

  private double px(double x) {
    return LEFT + (x - minX) / (maxX - minX) * (width - LEFT - RIGHT);
  }

  private double py(double y) {
    double share = ((logarithmic ? Math.log10(y) : y) - minY) / (maxY - minY);
    return height - BOTTOM - Math.max(0, Math.min(1, share)) * (height - TOP - BOTTOM);
  }
}
