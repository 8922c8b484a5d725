package io.coopsdr.lab.internal;

import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.Point;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The simulator's figure: error rates against SNR, without the points that have no error. */
public final class PointPlot {
  private PointPlot() {}

  public static Plot of(String title, Metric metric, Map<String, List<Point>> curves) {
    Chart chart = new Chart(1000, 640, true);
    int index = 0;
    for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
      List<Chart.Mark> marks = new ArrayList<>();
      for (Point point : curve.getValue()) {
        ErrorRate rate = point.tally().rate(metric);
        chart.cover(point.snrDb());
        if (rate.value() > 0) {
          marks.add(new Chart.Mark(point.snrDb(), rate.value(), rate.low(), rate.high(), ""));
        }
      }
      marks.sort(Comparator.comparingDouble(Chart.Mark::x));
      if (curves.size() > 1) {
        chart.key(index, Chart.Style.MEASURED, curve.getKey());
      }
      chart.add(index++, Chart.Style.MEASURED, curve.getKey(), marks);
    }
    String yTitle =
        switch (metric) {
          case BER -> "Bit error rate";
          case SER -> "Symbol error rate";
          case FER -> "Frame error rate";
        };
    return new Plot(title, chart, "SNR (dB)", Map.of(), yTitle);
  }
}
