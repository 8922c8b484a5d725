package io.coopsdr.lab.internal;

import io.coopsdr.lab.internal.Canvas.Lettering;
import io.coopsdr.lab.internal.Canvas.Pen;
import java.awt.Graphics2D;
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
import java.util.stream.DoubleStream;

/** A plot, which draws itself as SVG or on any {@link Graphics2D}. */
public final class Chart {
  /** The corners of the markers that follow the disc, as x and y in turn. */
  private static final double[][] MARKERS = {
    {-4, -4, 4, -4, 4, 4, -4, 4},
    {0, -5.5, 5.5, 0, 0, 5.5, -5.5, 0},
    {0, -5.5, 5, 3.5, -5, 3.5},
    {0, -6, 1.8, -1.8, 6, 0, 1.8, 1.8, 0, 6, -1.8, 1.8, -6, 0, -1.8, -1.8}
  };

  private static final double ZERO_ROW = 30;
  private static final double LEFT = 68;
  private static final double BOTTOM = 54;

  /** How a series is drawn. */
  public enum Style {
    /** A line with markers and intervals. */
    MEASURED,
    /** As measured, but thin and with open markers. */
    BASELINE,
    /** A dashed line with small rings. */
    REFERENCE,
    /** The rings alone. */
    RINGS,
    /** A thin line alone. */
    TRACE,
    /** Markers alone. */
    POINTS
  }

  /** A value with its interval. On a logarithmic axis, zeros get a row below the scale. */
  public record Mark(double x, double y, double low, double high, String tip) {
    public Mark(double x, double y, String tip) {
      this(x, y, y, y, tip);
    }
  }

  private record Series(int index, Style style, List<Mark> marks) {}

  private final double width;
  private final double height;
  private final boolean logarithmic;
  private final List<Series> series = new ArrayList<>();
  private final List<Double> covered = new ArrayList<>();
  private double top = 12;
  private double right;
  private double floor;
  private double minX;
  private double maxX;
  private double minY;
  private double maxY;

  public Chart(int width, int height, boolean logarithmic) {
    this.width = width;
    this.height = height;
    right = width - 14.0;
    this.logarithmic = logarithmic;
  }

  /** Adds a series; those of one index share a colour and a marker. */
  public void add(int index, Style style, List<Mark> marks) {
    series.add(new Series(index, style, marks));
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

  private static void drawSwatch(int index, Style style, double x, double y, Canvas canvas) {
    Pen pen = style == Style.REFERENCE ? Pen.DASHED : style == Style.BASELINE ? Pen.THIN : Pen.LINE;
    canvas.draw(line(x, y, x + 34, y), pen, index, "");
    Shape marker = pen == Pen.DASHED ? disc(x + 17, y, 3) : marker(index, x + 17, y);
    canvas.draw(marker, pen == Pen.LINE ? Pen.MARK : Pen.RING, index, "");
  }

  /** The chart as inline SVG, with round ticks on the x axis if none are given. */
  public Html svg(String xTitle, Map<Double, String> xTicks, String yTitle) {
    SvgCanvas svg = new SvgCanvas();
    draw(xTitle, xTicks, yTitle, svg);
    return new Html()
        .add(
            "<svg class='chart' viewBox='0 0 {} {}' role='img' aria-label='{} against {}'>{}</svg>",
            width,
            height,
            yTitle,
            xTitle,
            svg.elements);
  }

  /** Paints a figure that stands alone, with a title and a label for each index. */
  public void paint(
      String title, List<String> labels, String xTitle, String yTitle, Graphics2D graphics) {
    Canvas canvas = new GraphicsCanvas(graphics);
    top = 36;
    right = width - labels.stream().mapToInt(label -> 70 + 8 * label.length()).max().orElse(14);
    canvas.write(title, "", Lettering.TITLE, width / 2, 22);
    for (int index = 0; index < labels.size(); index++) {
      double y = (height - 22 * labels.size()) / 2 + 22 * index;
      drawSwatch(index, Style.MEASURED, right + 16, y, canvas);
      canvas.write(labels.get(index), "", Lettering.LEGEND, right + 56, y + 5);
    }
    draw(xTitle, Map.of(), yTitle, canvas);
  }

  private void draw(String xTitle, Map<Double, String> xTicks, String yTitle, Canvas canvas) {
    List<Mark> marks = series.stream().flatMap(each -> each.marks().stream()).toList();
    DoubleSummaryStatistics xs = marks.stream().mapToDouble(Mark::x).summaryStatistics();
    covered.forEach(xs::accept);
    double span = xs.getMax() - xs.getMin();
    double margin = span > 0 ? span * (xTicks.size() == 2 || xTicks.size() == 3 ? 0.25 : 0.05) : 1;
    minX = xs.getMin() - margin;
    maxX = xs.getMax() + margin;
    double bottom = height - BOTTOM;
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
    (xTicks.isEmpty() ? roundTicks(minX, maxX) : xTicks)
        .forEach(
            (x, label) -> {
              if (x >= minX && x <= maxX) {
                canvas.draw(line(px(x), top, px(x), bottom), Pen.GRID, 0, "");
                canvas.write(label, "", Lettering.X, px(x), bottom + 20);
              }
            });
    canvas.draw(line(LEFT, top, LEFT, bottom, right, bottom), Pen.FRAME, 0, "");
    canvas.write(xTitle, "", Lettering.TITLE, (LEFT + right) / 2, height - 8);
    canvas.write(yTitle, "", Lettering.UPRIGHT, 15, (top + bottom) / 2);
    series.forEach(each -> drawSeries(each, canvas));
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
    ticks.forEach((y, label) -> drawYTick(y, label, "", canvas));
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

  private void drawSeries(Series each, Canvas canvas) {
    int index = each.index();
    // A figure that stands alone has no note to explain a nudge.
    double nudge = canvas instanceof SvgCanvas ? nudge(each) : 0;
    Shape line =
        line(
            each.marks().stream()
                .filter(mark -> !isZero(mark))
                .flatMapToDouble(mark -> DoubleStream.of(px(mark.x()) + nudge, py(mark.y())))
                .toArray());
    switch (each.style()) {
      case REFERENCE -> canvas.draw(line, Pen.DASHED, index, "");
      case TRACE, BASELINE -> canvas.draw(line, Pen.THIN, index, "");
      case MEASURED -> canvas.draw(line, Pen.LINE, index, "");
      case POINTS, RINGS -> {}
    }
    for (Mark mark : each.marks()) {
      double x = px(mark.x()) + nudge;
      switch (each.style()) {
        case REFERENCE, RINGS -> canvas.draw(disc(x, py(mark.y()), 3), Pen.RING, index, mark.tip());
        case MEASURED, POINTS -> drawMark(mark, x, index, Pen.MARK, canvas);
        case BASELINE -> drawMark(mark, x, index, Pen.RING, canvas);
        case TRACE -> {}
      }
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

  private void drawMark(Mark mark, double x, int index, Pen pen, Canvas canvas) {
    double high = py(mark.high()), from = x - 2.5, to = x + 2.5;
    double y = isZero(mark) ? zeroY() : py(mark.y()), low = isZero(mark) ? y : py(mark.low());
    if (low > high) {
      canvas.draw(
          line(from, high, to, high, x, high, x, low, from, low, to, low), Pen.BAR, index, "");
    }
    canvas.draw(marker(index, x, y), pen, index, mark.tip());
  }

  private double zeroY() {
    return floor + 0.65 * ZERO_ROW;
  }

  static Shape marker(int index, double x, double y) {
    int kind = index % (MARKERS.length + 1);
    return kind == 0 ? disc(x, y, 4.5) : polygon(MARKERS[kind - 1], x, y);
  }

  private static Shape disc(double x, double y, double radius) {
    return new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
  }

  private static Shape polygon(double[] corners, double x, double y) {
    Path2D outline = line(corners);
    outline.closePath();
    return outline.createTransformedShape(AffineTransform.getTranslateInstance(x, y));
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

  private double px(double x) {
    return LEFT + (x - minX) / (maxX - minX) * (right - LEFT);
  }

  private double py(double y) {
    double share = ((logarithmic ? Math.log10(y) : y) - minY) / (maxY - minY);
    return floor - Math.max(0, Math.min(1, share)) * (floor - top);
  }
}
