package io.coopsdr.lab.internal;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;

/** Draws on a PDF page of the figure's own size, with the font embedded as publishers ask. */
record PdfCanvas(PDPageContentStream page, PDFont font) implements Canvas {
  private static final int ROUND_JOIN = 1;

  static byte[] pdf(Sheet sheet, long id) throws IOException {
    float scale = (float) Sheet.POINTS_PER_UNIT, height = (float) sheet.height() * scale;
    try (PDDocument document = new PDDocument();
        InputStream font = PrintFont.open()) {
      PDPage page = new PDPage(new PDRectangle((float) sheet.width() * scale, height));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(new Matrix(scale, 0, 0, -scale, 0, height));
        content.setLineJoinStyle(ROUND_JOIN);
        sheet.draw(new PdfCanvas(content, PDType0Font.load(document, font)));
      }
      document.getDocumentInformation().setTitle(sheet.title());
      document.getDocumentInformation().setCreator("coopsdr");
      // Otherwise the identifier comes from the clock, and the same figure is another file.
      document.setDocumentId(id);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      // Object streams would make it PDF 1.6, of which pdfTeX warns.
      document.save(bytes, CompressParameters.NO_COMPRESSION);
      return bytes.toByteArray();
    }
  }

  @Override
  public void draw(Shape shape, Pen pen, int series, String tip) {
    PathIterator path = shape.getPathIterator(null);
    if (path.isDone()) {
      return;
    }
    Ink ink = Ink.of(pen, series);
    try {
      page.setStrokingColor(part(ink.rgb(), 16), part(ink.rgb(), 8), part(ink.rgb(), 0));
      page.setLineWidth(ink.width());
      page.setLineDashPattern(ink.dashArray(), 0);
      if (ink.fills()) {
        int fill = ink.fillRgb();
        page.setNonStrokingColor(part(fill, 16), part(fill, 8), part(fill, 0));
      }
      for (float[] at = new float[6]; !path.isDone(); path.next()) {
        switch (path.currentSegment(at)) {
          case PathIterator.SEG_MOVETO -> page.moveTo(at[0], at[1]);
          case PathIterator.SEG_LINETO -> page.lineTo(at[0], at[1]);
          case PathIterator.SEG_CUBICTO -> page.curveTo(at[0], at[1], at[2], at[3], at[4], at[5]);
          case PathIterator.SEG_CLOSE -> page.closePath();
          default -> throw new IllegalArgumentException("PDF has no quadratic curves");
        }
      }
      if (ink.fills()) {
        page.fillAndStroke();
      } else {
        page.stroke();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static float part(int rgb, int shift) {
    return (rgb >> shift & 0xff) / 255f;
  }

  @Override
  public void write(String text, String exponent, Lettering type, double x, double y) {
    String shown = PrintFont.printable(text);
    double width = PrintFont.width(shown);
    double whole = width + PrintFont.width(exponent) * Sheet.EXPONENT / Sheet.TEXT;
    try {
      page.setNonStrokingColor(0f);
      page.beginText();
      page.setTextMatrix(
          type == Lettering.UPRIGHT
              ? new Matrix(0, -1, -1, 0, (float) x, (float) y)
              : new Matrix(1, 0, 0, -1, (float) x, (float) y));
      page.newLineAtOffset((float) (-type.shareBefore() * whole), 0);
      page.setFont(font, (float) Sheet.TEXT);
      page.showText(shown);
      if (!exponent.isEmpty()) {
        page.newLineAtOffset((float) width, (float) Sheet.EXPONENT_RISE);
        page.setFont(font, (float) Sheet.EXPONENT);
        page.showText(exponent);
      }
      page.endText();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
