package io.coopsdr.lab;

import io.coopsdr.phy.scheme.Figure.Metric;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws error rates against SNR on a logarithmic axis, with each point's 95% interval as a bar. */
public final class ErrorRatePlot {
  /** Okabe and Ito's palette, which colour-blind readers can tell apart, without its yellow. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x000000, 0xe69f00, 0x56b4e9
  };

  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.CIRCLE,
          SeriesMarkers.SQUARE,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.TRIANGLE_DOWN);

  private static final BasicStroke THIN = new BasicStroke(1);
  private static final BasicStroke SOLID = new BasicStroke(1.8f);
  private static final BasicStroke DASHED =
      new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {7, 4}, 0);

  private ErrorRatePlot() {}

  /** The plot as PNG. Points without an error have no place on the axis and are left out. */
  public static byte[] png(String title, Metric metric, Map<String, List<Point>> curves)
      throws IOException {
    try {
      XYChart chart = new XYChart(1000, 640);
      chart.setTitle(title);
      chart.setXAxisTitle("SNR (dB)");
      chart.setYAxisTitle(
          switch (metric) {
            case BER -> "Bit error rate";
            case SER -> "Symbol error rate";
            case FER -> "Frame error rate";
          });
      style(chart.getStyler());
      chart.getStyler().setLegendVisible(curves.size() > 1);
      int index = 0;
      for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
        draw(chart, curve.getKey(), curve.getValue(), metric, index++);
      }
      fitAxes(chart, metric, curves.values().stream().flatMap(List::stream).toList());
      return BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG);
    } catch (LinkageError | InternalError e) {
      throw new IOException(
          "this Java cannot draw text; install fontconfig, libharfbuzz and a font (apt install default-jre fonts-dejavu-core)",
          e);
    }
  }

  private static void style(XYStyler styler) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    styler.setChartBackgroundColor(Color.WHITE).setChartPadding(14);
    styler.setChartTitleFont(font.deriveFont(Font.BOLD));
    styler.setLegendFont(font.deriveFont(13f)).setLegendBorderColor(Color.WHITE);
    styler.setLegendPosition(Styler.LegendPosition.OutsideE);
    styler.setAxisTitleFont(font).setAxisTickLabelsFont(font).setLocale(Locale.ROOT);
    styler.setPlotGridLinesColor(new Color(0xdddddd)).setPlotGridLinesStroke(THIN);
    styler.setYAxisLogarithmic(true).setYAxisLogarithmicDecadeOnly(true);
    styler.setYAxisDecimalPattern("0E0");
    styler.setMarkerSize(8);
  }

  private static void draw(XYChart chart, String label, List<Point> all, Metric metric, int index) {
    List<Point> points =
        all.stream()
            .filter(point -> point.tally().rate(metric).value() > 0)
            .sorted(Comparator.comparingDouble(Point::snrDb))
            .toList();
    if (points.isEmpty()) {
      return;
    }
    Color colour = new Color(COLOURS[index % COLOURS.length]);
    XYSeries curve =
        chart.addSeries(
            label,
            points.stream().map(Point::snrDb).toList(),
            points.stream().map(point -> point.tally().rate(metric).value()).toList());
    curve.setMarker(MARKERS.get(index % MARKERS.size())).setMarkerColor(colour);
    curve.setLineColor(colour).setLineStyle(index < COLOURS.length ? SOLID : DASHED);
    for (Point point : points) {
      ErrorRate rate = point.tally().rate(metric);
      addGuide(chart, point.snrDb(), rate.low(), point.snrDb(), rate.high()).setLineColor(colour);
    }
  }

  /** Whole decades that hold every measured rate, and every SNR that was run. */
  private static void fitAxes(XYChart chart, Metric metric, List<Point> points) {
    double[] rates =
        points.stream()
            .mapToDouble(point -> point.tally().rate(metric).value())
            .filter(rate -> rate > 0)
            .sorted()
            .toArray();
    double[] snrs = points.stream().mapToDouble(Point::snrDb).sorted().toArray();
    double top =
        rates.length == 0 ? 1 : Math.pow(10, Math.ceil(Math.log10(rates[rates.length - 1])));
    double bottom =
        rates.length == 0
            ? 1e-6
            : Math.min(top / 10, Math.pow(10, Math.floor(Math.log10(rates[0]))));
    chart.getStyler().setYAxisMin(bottom).setYAxisMax(top);
    // An invisible diagonal sets the SNR range, and lets a plot without errors be drawn at all.
    double margin = snrs[0] == snrs[snrs.length - 1] ? 1 : 0;
    addGuide(chart, snrs[0] - margin, bottom, snrs[snrs.length - 1] + margin, top)
        .setLineColor(new Color(0, true));
  }

  /** A straight line that stays out of the legend. */
  private static XYSeries addGuide(XYChart chart, double x0, double y0, double x1, double y1) {
    XYSeries line =
        chart.addSeries(
            "guide " + chart.getSeriesMap().size(), new double[] {x0, x1}, new double[] {y0, y1});
    line.setMarker(SeriesMarkers.NONE).setLineStyle(THIN).setShowInLegend(false);
    return line;
  }
}
