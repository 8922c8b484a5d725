package io.coopsdr.lab.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coopsdr.lab.internal.Canvas.Lettering;
import io.coopsdr.lab.internal.Canvas.Pen;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Axes with curves, drawn as inline SVG or, by a {@link Plot}, as a figure that stands alone. */
public final class Chart {
  /** The corners of the markers that follow the disc, as x and y in turn. */
  private static final double[][] MARKERS = {
    {-4, -4, 4, -4, 4, 4, -4, 4},
    {0, -5.5, 5.5, 0, 0, 5.5, -5.5, 0},
    {0, -5.5, 5, 3.5, -5, 3.5},
    {0, -6, 1.8, -1.8, 6, 0, 1.8, 1.8, 0, 6, -1.8, 1.8, -6, 0, -1.8, -1.8},
    {0, 5.5, 5, -3.5, -5, -3.5},
    {-4.5, -4.5, 4.5, 4.5, 4.5, -4.5, -4.5, 4.5},
    {-5.5, 0, 3.5, 5, 3.5, -5},
    {5.5, 0, -3.5, 5, -3.5, -5},
    {-4.5, -4.5, 4.5, 4.5, -4.5, 4.5, 4.5, -4.5}
  };

  static final int MARKER_KINDS = MARKERS.length + 1;
  static final double LEFT = 68;
  static final double RIGHT = 14;

  /** A trace that stands alone gets about this many markers, by which it is known in grey. */
  private static final int TRACE_MARKERS = 8;

  private static final double ZERO_ROW = 30;
  private static final double BOTTOM = 54;

  /** How a series is drawn. */
  public enum Style {
    /** A line with markers and intervals. */
    MEASURED,
    /** As measured, but thin and with open markers. */
    BASELINE,
    /** A dashed line with small open markers. */
    REFERENCE,
    /** Those markers alone. */
    RINGS,
    /** A thin line alone. */
    TRACE,
    /** A dashed line alone. */
    THEORY,
    /** Markers alone. */
    POINTS
  }

  /** A value with its interval. On a logarithmic axis, zeros get a row below the scale. */
  public record Mark(double x, double y, double low, double high, String tip) {
    public Mark(double x, double y, String tip) {
      this(x, y, y, y, tip);
    }
  }

  /** An entry of the legend. */
  record Key(int index, Style style, String label) {}

  private record Series(int index, Style style, String name, List<Mark> marks) {}

  private final double width;
  private final double height;
  private final boolean logarithmic;
  private final List<Series> series = new ArrayList<>();
  private final List<Double> covered = new ArrayList<>();
  private final List<Key> keys = new ArrayList<>();
  private double top;
  private double bottom;
  private double right;
  private double floor;
  private double minX;
  private double maxX;
  private double minY;
  private double maxY;

  /** The size is that on a page. */
  public Chart(int width, int height, boolean logarithmic) {
    this.width = width;
    this.height = height;
    this.logarithmic = logarithmic;
  }

  /** Adds a series, named for the CSV; those of one index share a colour and a marker. */
  public void add(int index, Style style, String name, List<Mark> marks) {
    series.add(new Series(index, style, name, marks));
  }

  /** Adds an entry to the legend. */
  public void key(int index, Style style, String label) {
    keys.add(new Key(index, style, label));
  }

  List<Key> keys() {
    return keys;
  }

  /** The legend, for a page. */
  public Html legend() {
    Html items = new Html();
    keys.forEach(key -> items.add("<li>{}{}</li>", swatch(key.index(), key.style()), key.label()));
    return new Html().add("<ul class='legend'>{}</ul>", items);
  }

  String csvRows(Map<Double, String> xLabels) {
    StringBuilder rows = new StringBuilder();
    for (Series each : series) {
      for (Mark mark : each.marks()) {
        ArrayNode row = JsonNodeFactory.instance.arrayNode().add(each.name()).add(mark.x());
        row.add(xLabels.getOrDefault(mark.x(), "").replaceFirst("^-", "\u2212"));
        row.add(mark.y()).add(mark.low()).add(mark.high());
        rows.append(Csv.fields(row.valueStream().toList())).append('\n');
      }
    }
    return rows.toString();
  }

  public boolean isEmpty() {
    return series.stream().allMatch(each -> each.marks().isEmpty());
  }

  /** Makes the x axis reach a value, whether or not a mark lies there. */
  public void cover(double x) {
    covered.add(x);
  }

  /** A series' line and marker, for a legend. */
  public static Html swatch(int index, Style style) {
    SvgCanvas svg = new SvgCanvas();
    drawSwatch(index, style, 0, 7, svg);
    return new Html().add("<svg class='swatch' viewBox='0 0 34 14'>{}</svg>", svg.elements);
  }

  static void drawSwatch(int index, Style style, double x, double y, Canvas canvas) {
    drawLine(line(x, y, x + 34, y), index, style, canvas);
    if (style != Style.THEORY) {
      drawMarker(x + 17, y, index, style, "", canvas);
    }
  }

  /** The chart as inline SVG, with round ticks on the x axis if none are given. */
  public Html svg(String xTitle, Map<Double, String> xTicks, String yTitle) {
    SvgCanvas svg = new SvgCanvas();
    Map<Double, String> ticks = place(width, 12, height - BOTTOM, xTicks);
    draw(ticks.keySet(), yTitle, false, svg);
    ticks.forEach((x, label) -> svg.write(label, "", Lettering.X, px(x), bottom + 20));
    svg.write(xTitle, "", Lettering.TITLE, (LEFT + right) / 2, height - 8);
    return new Html()
        .add(
            "<svg class='chart' viewBox='0 0 {} {}' role='img' aria-label='{} against {}'>{}</svg>",
            width,
            height,
            yTitle,
            xTitle,
            svg.elements);
  }

  /** Sets where the axes lie, and returns the ticks that fall on the x axis. */
  Map<Double, String> place(double width, double top, double bottom, Map<Double, String> xTicks) {
    this.top = top;
    this.bottom = bottom;
    right = width - RIGHT;
    DoubleSummaryStatistics xs = marks().stream().mapToDouble(Mark::x).summaryStatistics();
    covered.forEach(xs::accept);
    double span = xs.getMax() - xs.getMin();
    double margin = span > 0 ? span * (xTicks.size() == 2 || xTicks.size() == 3 ? 0.25 : 0.05) : 1;
    minX = xs.getMin() - margin;
    maxX = xs.getMax() + margin;
    Map<Double, String> ticks =
        new LinkedHashMap<>(xTicks.isEmpty() ? roundTicks(minX, maxX) : xTicks);
    ticks.keySet().removeIf(x -> x < minX || x > maxX);
    return ticks;
  }

  private List<Mark> marks() {
    return series.stream().flatMap(each -> each.marks().stream()).toList();
  }

  /** Draws all but the lettering of the x axis, where {@link #place} has put the axes. */
  void draw(Set<Double> xTicks, String yTitle, boolean alone, Canvas canvas) {
    List<Mark> marks = marks();
    floor = bottom;
    if (marks.stream().anyMatch(this::isZero)) {
      floor -= ZERO_ROW;
      canvas.write("none", "", Lettering.Y, LEFT - 8, zeroY() + 5);
    }
    if (logarithmic) {
      drawDecades(marks, canvas);
    } else {
      drawLinearScale(marks, canvas);
    }
    xTicks.forEach(x -> canvas.draw(line(px(x), top, px(x), bottom), Pen.GRID, 0, ""));
    canvas.draw(line(LEFT, top, LEFT, bottom, right, bottom), Pen.FRAME, 0, "");
    canvas.write(yTitle, "", Lettering.UPRIGHT, 15, (top + bottom) / 2);
    series.forEach(each -> drawSeries(each, alone, canvas));
  }

  private void drawDecades(List<Mark> marks, Canvas canvas) {
    double lowest =
        marks.stream()
            .mapToDouble(mark -> mark.y() > 0 ? mark.y() : mark.high())
            .min()
            .orElse(1e-6);
    double highest = marks.stream().mapToDouble(Mark::high).max().orElse(1);
    maxY = Math.min(0, Math.ceil(Math.log10(highest)));
    minY = Math.max(-15, Math.min(maxY - 1, Math.floor(Math.log10(lowest))));
    for (int decade = (int) minY; decade <= maxY; decade++) {
      for (int multiple = 2; multiple < 10 && decade < maxY; multiple++) {
        double y = py(multiple * Math.pow(10, decade));
        canvas.draw(line(LEFT, y, right, y), Pen.MINOR, 0, "");
      }
      drawYTick(
          Math.pow(10, decade),
          decade == 0 ? "1" : "10",
          decade == 0 ? "" : "\u2212" + -decade,
          canvas);
    }
  }

  private void drawLinearScale(List<Mark> marks, Canvas canvas) {
    DoubleSummaryStatistics ys = marks.stream().mapToDouble(Mark::y).summaryStatistics();
    Map<Double, String> ticks = roundTicks(Math.min(0, ys.getMin()), Math.max(ys.getMax(), 1));
    minY = ticks.keySet().stream().mapToDouble(y -> y).min().orElseThrow();
    maxY = ticks.keySet().stream().mapToDouble(y -> y).max().orElseThrow();
    ticks.forEach((y, label) -> drawYTick(y, label.replace('-', '\u2212'), "", canvas));
  }

  private void drawYTick(double y, String label, String exponent, Canvas canvas) {
    canvas.draw(line(LEFT, py(y), right, py(y)), Pen.GRID, 0, "");
    canvas.write(label, exponent, Lettering.Y, LEFT - 8, py(y) + 5);
  }

  /**
   * About six ticks at multiples of 1, 2 or 5, from at or below one end to at or above the other.
   */
  static Map<Double, String> roundTicks(double low, double high) {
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

  private void drawSeries(Series each, boolean alone, Canvas canvas) {
    int index = each.index();
    // A figure that stands alone has no note to explain a nudge.
    double nudge = alone ? 0 : nudge(each);
    Shape line =
        line(
            each.marks().stream()
                .filter(mark -> !isZero(mark))
                .flatMapToDouble(mark -> DoubleStream.of(px(mark.x()) + nudge, py(mark.y())))
                .toArray());
    Style style = each.style();
    drawLine(line, index, style, canvas);
    int spacing = Math.max(1, each.marks().size() / TRACE_MARKERS);
    for (int n = 0; n < each.marks().size(); n++) {
      Mark mark = each.marks().get(n);
      double x = px(mark.x()) + nudge, y = isZero(mark) ? zeroY() : py(mark.y());
      if (style == Style.MEASURED || style == Style.BASELINE || style == Style.POINTS) {
        drawBar(x, isZero(mark) ? y : py(mark.low()), py(mark.high()), index, canvas);
      }
      if (style == Style.TRACE
          ? alone && (n + index * spacing / 3) % spacing == 0
          : style != Style.THEORY) {
        drawMarker(x, y, index, style, mark.tip(), canvas);
      }
    }
  }

  private static void drawLine(Shape line, int index, Style style, Canvas canvas) {
    switch (style) {
      case REFERENCE, THEORY -> canvas.draw(line, Pen.DASHED, index, "");
      case TRACE, BASELINE -> canvas.draw(line, Pen.THIN, index, "");
      case MEASURED -> canvas.draw(line, Pen.LINE, index, "");
      case POINTS, RINGS -> {}
    }
  }

  /** Moves each curve sideways by a hair, so that the intervals at one x do not hide each other. */
  private double nudge(Series each) {
    if (!logarithmic) {
      return 0;
    }
    int last = series.stream().mapToInt(Series::index).max().orElse(0);
    return (each.index() - last / 2.0) * width / 300 * Math.min(1, 5.0 / (last + 1));
  }

  private static void drawBar(double x, double low, double high, int index, Canvas canvas) {
    double from = x - 2.5, to = x + 2.5;
    if (low > high) {
      canvas.draw(
          line(from, high, to, high, x, high, x, low, from, low, to, low), Pen.BAR, index, "");
    }
  }

  private double zeroY() {
    return floor + 0.65 * ZERO_ROW;
  }

  static void drawMarker(double x, double y, int index, Style style, String tip, Canvas canvas) {
    boolean small = style == Style.REFERENCE || style == Style.RINGS;
    int kind = index % MARKER_KINDS;
    Shape shape = kind == 0 ? new Ellipse2D.Double(-4.5, -4.5, 9, 9) : polygon(MARKERS[kind - 1]);
    double size = small ? 0.65 : 1;
    canvas.draw(
        new AffineTransform(size, 0, 0, size, x, y).createTransformedShape(shape),
        small || style == Style.BASELINE ? Pen.RING : Pen.MARK,
        index,
        tip);
  }

  private static Shape polygon(double[] corners) {
    Path2D outline = line(corners);
    outline.closePath();
    return outline;
  }

  static Path2D line(double... xy) {
    Path2D path = new Path2D.Double();
    for (int n = 0; n < xy.length; n += 2) {
      if (n == 0) {
        path.moveTo(xy[0], xy[1]);
      } else {
        path.lineTo(xy[n], xy[n + 1]);
      }
    }
    return path;
  }

  private boolean isZero(Mark mark) {
    return logarithmic && mark.y() <= 0;
  }

  double px(double x) {
    return LEFT + (x - minX) / (maxX - minX) * (right - LEFT);
  }

  private double py(double y) {
    double share = ((logarithmic ? Math.log10(y) : y) - minY) / (maxY - minY);
    return floor - Math.max(0, Math.min(1, share)) * (floor - top);
  }
}
