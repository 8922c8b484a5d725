package io.coopsdr.lab;

import io.coopsdr.lab.internal.Chart;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/** Draws error rates against SNR on a logarithmic axis, with each point's 95% interval as a bar. */
public final class ErrorRatePlot {
  private static final int WIDTH = 1000;
  private static final int HEIGHT = 640;

  private ErrorRatePlot() {}

  /** The plot as PNG. Points without an error have no place on the axis and are left out. */
  public static byte[] png(String title, Metric metric, Map<String, List<Point>> curves)
      throws IOException {
    Chart chart = new Chart(WIDTH, HEIGHT, true);
    int index = 0;
    for (List<Point> points : curves.values()) {
      List<Chart.Mark> marks = new ArrayList<>();
      for (Point point : points) {
        ErrorRate rate = point.tally().rate(metric);
        chart.cover(point.snrDb());
        if (rate.value() > 0) {
          marks.add(new Chart.Mark(point.snrDb(), rate.value(), rate.low(), rate.high(), ""));
        }
      }
      marks.sort(Comparator.comparingDouble(Chart.Mark::x));
      chart.add(index++, Chart.Style.MEASURED, marks);
    }
    String yTitle =
        switch (metric) {
          case BER -> "Bit error rate";
          case SER -> "Symbol error rate";
          case FER -> "Frame error rate";
        };
    try {
      BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
      Graphics2D graphics = image.createGraphics();
      graphics.setBackground(Color.WHITE);
      graphics.clearRect(0, 0, WIDTH, HEIGHT);
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      List<String> labels = curves.size() > 1 ? List.copyOf(curves.keySet()) : List.of();
      chart.paint(title, labels, "SNR (dB)", yTitle, graphics);
      graphics.dispose();
      ByteArrayOutputStream png = new ByteArrayOutputStream();
      ImageIO.write(image, "png", png);
      return png.toByteArray();
    } catch (LinkageError | InternalError e) {
      throw new IOException(
          "this Java cannot draw text; install fontconfig, libharfbuzz and a font (apt install default-jre fonts-dejavu-core)",
          e);
    }
  }
}
