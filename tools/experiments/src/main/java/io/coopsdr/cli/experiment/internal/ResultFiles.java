package io.coopsdr.cli.experiment.internal;

import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.MatTable;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Writes figures and MAT-files, each whole or not at all. */
public record ResultFiles(boolean force, double widthMm, PrintWriter err) {
  /** Writes a figure in the format that the file's name ends with. */
  public void figure(Drawing drawing, Path path) throws IOException {
    Drawing.Format format = Drawing.Format.of(path).orElseThrow();
    try (OutputFile file = OutputFile.create(path, force)) {
      file.stream().write(drawing.draw(format, widthMm));
      file.commit();
    }
    if (format == Drawing.Format.PDF && !drawing.missingFromPdf().isEmpty()) {
      err.printf(
          "coopsdr: warning: the font of %s lacks %s, and shows ? instead; an SVG keeps them%n",
          path, drawing.missingFromPdf());
    }
  }

  /**
   * Puts a figure's points beside it, as {@code fig.csv} for {@code fig.pdf}. The user has not
   * named that file, so even {@code --force} replaces only the points of an earlier figure.
   */
  public void pointsBeside(Drawing drawing, Path figure) throws IOException {
    Path path = Path.of(figure.toString().replaceFirst("\\.\\w+$", ".csv"));
    String points = drawing.csv();
    if (Files.exists(path)) {
      String start = start(path, points.getBytes(StandardCharsets.UTF_8).length + 1);
      if (start.equals(points)) {
        return;
      } else if (!force || !start.startsWith(points.substring(0, points.indexOf('\n')))) {
        err.println("coopsdr: warning: " + path + " is taken, so the points are not written");
        return;
      }
    }
    OutputFile.writeText(path, force, points);
  }

  private static String start(Path path, int bytes) throws IOException {
    if (!Files.isRegularFile(path)) {
      return "";
    }
    try (var in = Files.newInputStream(path)) {
      return new String(in.readNBytes(bytes), StandardCharsets.UTF_8);
    }
  }

  public void mat(Map<String, MatTable> tables, Path path) throws IOException {
    try (OutputFile file = OutputFile.create(path, force)) {
      MatTable.write(tables, file.stream());
      file.commit();
    }
  }
}
