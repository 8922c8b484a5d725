package io.coopsdr.lab.internal;

import io.coopsdr.lab.internal.Canvas.Lettering;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Lays out a plot: a heading, the chart, and a legend below it, where it hides no curve. */
final class PlotLayout {
  private static final double LINE = 17;
  private static final double SWATCH = 40;
  private static final double GAP = 12;

  /** Room in the legend for the font that an SVG's viewer may take in place of ours. */
  private static final double WIDER_FONT = 1.12;

  /** A number with its unit, if it has one. */
  private static final String QUANTITY = "[-\u2212+]?[\\d.]+(e[-+]?\\d+)?( ?\\S+)?";

  private final Plot plot;
  private final double width;
  private final ToDoubleFunction<String> measure;
  private final List<String> heading;
  private final double top;
  private final double bottom;
  private final Map<Double, List<String>> ticks = new LinkedHashMap<>();
  private final List<String> xTitle;
  private final List<List<String>> labels = new ArrayList<>();
  private final int columns;
  private final double columnWidth;
  private boolean upright;
  private double tickHeight = LINE;

  PlotLayout(
      Plot plot,
      String heading,
      double width,
      double chartHeight,
      ToDoubleFunction<String> measure) {
    this.plot = plot;
    this.width = width;
    this.measure = measure;
    this.heading = heading.isEmpty() ? List.of() : wrap(heading, width - 2 * GAP);
    top = 12 + LINE * this.heading.size() + (heading.isEmpty() ? 0 : 8);
    bottom = top + chartHeight;
    Map<Double, String> given = plot.chart().place(width, top, bottom, plot.xTicks);
    String unit = sharedUnit(given);
    fitTicks(given, unit);
    String title = plot.xTitle + (unit.isEmpty() ? "" : " (" + unit + ")");
    xTitle = wrap(title, width - Chart.LEFT - GAP);

    List<Chart.Key> keys = plot.chart().keys();
    keys.forEach(key -> labels.add(wrap(key.label(), width - SWATCH - GAP)));
    double widest = labels.stream().flatMap(List::stream).mapToDouble(measure).max().orElse(0);
    columnWidth = Math.min(width, SWATCH + GAP + WIDER_FONT * widest);
    columns = (int) Math.max(1, Math.min(keys.size(), (width + GAP / 2) / columnWidth));
  }

  /** The unit that every tick has, which a paper gives once in the axis's title. */
  private static String sharedUnit(Map<Double, String> ticks) {
    Set<String> units =
        ticks.values().stream()
            .map(label -> label.matches(QUANTITY) ? label.replaceFirst("^\\S* ?", "") : "")
            .collect(Collectors.toSet());
    return units.size() == 1 ? units.iterator().next() : "";
  }

  /**
   * Leaves out numbers that would touch. Names cannot be guessed, so they wrap or stand upright.
   */
  private void fitTicks(Map<Double, String> given, String unit) {
    List<Double> xs = given.keySet().stream().sorted().toList();
    if (given.values().stream().allMatch(label -> label.matches(QUANTITY))) {
      double free = Double.NEGATIVE_INFINITY;
      for (double x : xs) {
        String typed = given.getOrDefault(x, "");
        String label =
            typed.substring(0, typed.length() - unit.length()).strip().replaceFirst("^-", "\u2212");
        double at = plot.chart().px(x), half = measure.applyAsDouble(label) / 2;
        boolean fits = at - half >= free;
        ticks.put(x, fits ? List.of(label) : List.of());
        free = fits ? at + half + GAP / 2 : free;
      }
      return;
    }
    double slot = 2 * (width - plot.chart().px(xs.get(xs.size() - 1)));
    for (int n = 1; n < xs.size(); n++) {
      slot = Math.min(slot, plot.chart().px(xs.get(n)) - plot.chart().px(xs.get(n - 1)) - GAP / 2);
    }
    for (String word : String.join(" ", given.values()).split(" ", -1)) {
      upright |= measure.applyAsDouble(word) > slot;
    }
    for (double x : xs) {
      String label = given.getOrDefault(x, "");
      List<String> lines = upright ? List.of(label) : wrap(label, slot);
      ticks.put(x, lines);
      tickHeight =
          Math.max(tickHeight, upright ? measure.applyAsDouble(label) + 4 : LINE * lines.size());
    }
  }

  /** Breaks text at spaces, and within a word only if that alone is too long. */
  private List<String> wrap(String text, double room) {
    List<String> lines = new ArrayList<>();
    String rest = text.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    while (!rest.isEmpty()) {
      int end = rest.offsetByCodePoints(0, 1);
      while (end < rest.length()
          && measure.applyAsDouble(rest.substring(0, rest.offsetByCodePoints(end, 1))) <= room) {
        end = rest.offsetByCodePoints(end, 1);
      }
      int space = rest.lastIndexOf(' ', end);
      end = end < rest.length() && space > 0 ? space : end;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).strip();
    }
    return lines;
  }

  private double legendTop() {
    return bottom + tickHeight + LINE * xTitle.size() + 14;
  }

  /** The height of the legend's rows before an entry's. */
  private double legendHeight(int entry) {
    double height = 0;
    for (int first = 0; first + columns <= entry; first += columns) {
      List<List<String>> row = labels.subList(first, Math.min(first + columns, labels.size()));
      height += LINE * row.stream().mapToInt(List::size).max().orElse(1);
    }
    return height;
  }

  double height() {
    return legendTop() + legendHeight(labels.size() + columns - 1) + (labels.isEmpty() ? -4 : 2);
  }

  void draw(Canvas canvas) {
    Chart chart = plot.chart();
    write(heading, Lettering.TITLE, width / 2, 22, canvas);
    chart.draw(ticks.keySet(), plot.yTitle, true, canvas);
    ticks.forEach(
        (x, lines) -> {
          if (upright) {
            double middle = bottom + 6 + measure.applyAsDouble(lines.get(0)) / 2;
            write(lines, Lettering.UPRIGHT, chart.px(x) + 5, middle, canvas);
          } else {
            write(lines, Lettering.X, chart.px(x), bottom + LINE, canvas);
          }
        });
    double middle = (Chart.LEFT + width - Chart.RIGHT) / 2;
    write(xTitle, Lettering.TITLE, middle, bottom + tickHeight + LINE + 2, canvas);

    double used = columns * columnWidth - GAP;
    double left = Math.max(0, Math.min(middle - used / 2, width - used - GAP / 4));
    for (int n = 0; n < labels.size(); n++) {
      Chart.Key key = chart.keys().get(n);
      double x = left + (n % columns) * columnWidth, y = legendTop() + legendHeight(n) + LINE / 2;
      Chart.drawSwatch(key.index(), key.style(), x, y, canvas);
      write(labels.get(n), Lettering.LEGEND, x + SWATCH, y + 5, canvas);
    }
  }

  private static void write(List<String> lines, Lettering type, double x, double y, Canvas canvas) {
    for (int n = 0; n < lines.size(); n++) {
      canvas.write(lines.get(n), "", type, x, y + n * LINE);
    }
  }
}
