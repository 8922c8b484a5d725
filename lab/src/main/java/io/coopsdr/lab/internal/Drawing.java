package io.coopsdr.lab.internal;

import java.awt.Shape;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A figure that can stand alone in a file. */
public abstract class Drawing {
  /** A column of a two-column paper: 3.5 inches. */
  public static final double COLUMN_MM = 88.9;

  /** What a figure can be written as. */
  public enum Format {
    PDF,
    SVG,
    PNG;

    /** The format that a file's name ends with, in any letter case. */
    public static Optional<Format> of(Path file) {
      String name = file.toString().toLowerCase(Locale.ROOT);
      return Stream.of(values()).filter(each -> name.endsWith(each.extension())).findFirst();
    }

    /** With its dot. */
    public String extension() {
      return "." + name().toLowerCase(Locale.ROOT);
    }
  }

  Drawing() {}

  /** Whether there is nothing to show. */
  public abstract boolean isEmpty();

  /** A heading, then a row for each mark that is drawn. */
  public abstract String csv();

  /**
   * @param measure the width of a text
   */
  abstract Sheet layOut(double width, boolean forScreen, ToDoubleFunction<String> measure);

  final Sheet forPrint(double widthMm) {
    return layOut(widthMm / 25.4 * 72 / Sheet.POINTS_PER_UNIT, false, PrintFont::width);
  }

  /** The file's bytes. PDF and SVG have 8-point text at the width given; PNG is for a screen. */
  public final byte[] draw(Format format, double widthMm) throws IOException {
    return switch (format) {
      case PNG -> GraphicsCanvas.png(this);
      case PDF -> PdfCanvas.pdf(forPrint(widthMm), csv().hashCode());
      case SVG -> SvgFileCanvas.svg(forPrint(widthMm)).getBytes(StandardCharsets.UTF_8);
    };
  }

  /** The characters of the lettering that the PDF's font lacks, and shows as question marks. */
  public final String missingFromPdf() {
    StringBuilder lettering = new StringBuilder();
    forPrint(COLUMN_MM)
        .draw(
            new Canvas() {
              @Override
              public void draw(Shape shape, Pen pen, int series, String tip) {}

              @Override
              public void write(String text, String exponent, Lettering type, double x, double y) {
                lettering.append(text);
              }
            });
    return PrintFont.missing(lettering.toString());
  }
}
