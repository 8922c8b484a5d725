package io.coopsdr.lab;

import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.PointPlot;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Draws error rates against SNR on a logarithmic axis, with each point's 95% interval as a bar.
 * Points without an error have no place on the axis and are left out.
 */
public final class ErrorRatePlot {
  private ErrorRatePlot() {}

  /** The plot as PNG, for a screen. */
  public static byte[] png(String title, Metric metric, Map<String, List<Point>> curves)
      throws IOException {
    return PointPlot.of(title, metric, curves).draw(Drawing.Format.PNG, Drawing.COLUMN_MM);
  }
}
