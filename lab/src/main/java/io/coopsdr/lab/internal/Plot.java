package io.coopsdr.lab.internal;

import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A chart with its lettering. */
public final class Plot extends Drawing {
  private static final double MAX_PRINT_CHART_HEIGHT = 400;
  private static final double MIN_SCREEN_CHART_HEIGHT = 400;
  private static final double SCREEN_HEIGHT = 640;

  private final String title;
  private final Chart chart;
  final String xTitle;
  final Map<Double, String> xTicks;
  final String yTitle;

  /**
   * @param title heads an image. A figure for print has a caption, so there it is only metadata.
   * @param xTicks labels by position, or none for round ones
   */
  public Plot(String title, Chart chart, String xTitle, Map<Double, String> xTicks, String yTitle) {
    this.title = title;
    this.chart = chart;
    this.xTitle = xTitle;
    this.xTicks = xTicks;
    this.yTitle = yTitle;
  }

  public String title() {
    return title;
  }

  public Chart chart() {
    return chart;
  }

  /** The chart as inline SVG, for a page that has the styles and the legend. */
  public Html html() {
    return chart.svg(xTitle, xTicks, yTitle);
  }

  @Override
  public boolean isEmpty() {
    return chart.isEmpty();
  }

  @Override
  public String csv() {
    return Csv.line("curve", "x", "x_label", "y", "y_low", "y_high") + chart.csvRows(xTicks);
  }

  @Override
  Sheet layOut(double width, boolean forScreen, ToDoubleFunction<String> measure) {
    String heading = forScreen ? title : "";
    double chartHeight = Math.min(0.64 * width, MAX_PRINT_CHART_HEIGHT);
    if (forScreen) {
      double around = new PlotLayout(this, heading, width, 0, measure).height();
      chartHeight = Math.max(MIN_SCREEN_CHART_HEIGHT, SCREEN_HEIGHT - around);
    }
    PlotLayout layout = new PlotLayout(this, heading, width, chartHeight, measure);
    return new Sheet(title, width, layout.height(), layout::draw);
  }
}
