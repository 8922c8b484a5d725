package io.coopsdr.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.lab.internal.Chart.Mark;
import io.coopsdr.lab.internal.Chart.Style;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class PlotTest {
  private static Plot plot(int curves, String label, int points, IntFunction<String> tick) {
    Chart chart = new Chart(1000, 500, true);
    for (int index = 0; index < curves; index++) {
      chart.key(index, Style.MEASURED, label + index);
      chart.add(
          index,
          Style.MEASURED,
          label + index,
          IntStream.range(0, points).mapToObj(x -> new Mark(x, Math.pow(0.4, x), "")).toList());
    }
    Map<Double, String> ticks = new LinkedHashMap<>();
    IntStream.range(0, points).forEach(x -> ticks.put((double) x, tick.apply(x)));
    return new Plot("Title", chart, "Skew", ticks, "Frame error rate");
  }

  @Test
  void thePdfIsAColumnWideWithItsTextAndFontAndIsTheSameEachTime() throws IOException {
    Plot plot = plot(2, "\u03b1 \u4e2d ", 4, x -> x + " ms");
    byte[] bytes = plot.draw(Drawing.Format.PDF, Drawing.COLUMN_MM);
    try (PDDocument pdf = Loader.loadPDF(bytes)) {
      PDPage page = pdf.getPage(0);
      assertThat(page.getMediaBox().getWidth()).isCloseTo(252, within(0.01f));
      assertThat(new PDFTextStripper().getText(pdf)).contains("Skew (ms)", "\u03b1 ? 1", "\u22122");
      for (COSName font : page.getResources().getFontNames()) {
        assertThat(page.getResources().getFont(font).isEmbedded()).isTrue();
      }
    }
    assertThat(plot.missingFromPdf()).isEqualTo("\u4e2d");
    assertThat(plot.draw(Drawing.Format.PDF, Drawing.COLUMN_MM)).isEqualTo(bytes);
  }

  @Test
  void theSvgIsXmlWhateverTheLabels() throws Exception {
    byte[] svg = plot(2, "<a>&'\u0001{}", 3, x -> "x" + x).draw(Drawing.Format.SVG, 127);
    Element root =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg))
            .getDocumentElement();
    assertThat(root.getAttribute("width")).isEqualTo("360.0pt");
    assertThat(root.getTextContent()).contains("<a>&' {}1");
  }

  @Test
  void letteringStaysOnTheSheetAndApart() {
    List<IntFunction<String>> ticks =
        List.of(x -> -1000.5 * x + " Hz", x -> "two words " + x, x -> "a-long-folder-name-" + x);
    for (IntFunction<String> tick : ticks) {
      for (String label : List.of("a", "Single relay, STFBC ", "long".repeat(30) + " label ")) {
        for (int points : new int[] {1, 3, 12}) {
          assertApart(plot(11, label, points, tick).forPrint(Drawing.COLUMN_MM));
        }
      }
    }
  }

  private static void assertApart(Sheet sheet) {
    List<Rectangle2D> boxes = new ArrayList<>();
    Rectangle2D paper = new Rectangle2D.Double(0, 0, sheet.width(), sheet.height());
    sheet.draw(
        new Canvas() {
          @Override
          public void draw(Shape shape, Pen pen, int series, String tip) {}

          @Override
          public void write(String text, String exponent, Lettering type, double x, double y) {
            double width = PrintFont.width(text + exponent);
            Rectangle2D box =
                type == Lettering.UPRIGHT
                    ? new Rectangle2D.Double(x - 11, y - width / 2, 14, width)
                    : new Rectangle2D.Double(x - type.shareBefore() * width, y - 11, width, 14);
            assertThat(paper.contains(box)).as("%s at %s", text, box).isTrue();
            assertThat(boxes).as("%s at %s", text, box).noneMatch(box::intersects);
            boxes.add(box);
          }
        });
  }
}
