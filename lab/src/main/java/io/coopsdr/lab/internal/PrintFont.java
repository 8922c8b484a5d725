package io.coopsdr.lab.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.HorizontalMetricsTable;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/**
 * Liberation Sans, which comes with PDFBox, so that print needs no font on the machine. It has the
 * widths of Helvetica and Arial, which an SVG's reader may use instead.
 */
final class PrintFont {
  private static final String RESOURCE =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final CmapLookup GLYPHS;
  private static final HorizontalMetricsTable METRICS;
  private static final double UNITS_PER_EM;

  static {
    try (InputStream in = open();
        TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(in))) {
      GLYPHS = font.getUnicodeCmapLookup();
      METRICS = font.getHorizontalMetrics();
      UNITS_PER_EM = font.getUnitsPerEm();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private PrintFont() {}

  static InputStream open() {
    return Objects.requireNonNull(PrintFont.class.getResourceAsStream(RESOURCE), RESOURCE);
  }

  /** The width at the size {@link Sheet#TEXT}. A character that is missing gets a square. */
  static double width(String text) {
    return Sheet.TEXT
        * text.codePoints()
            .map(GLYPHS::getGlyphId)
            .mapToDouble(glyph -> glyph == 0 ? 1 : METRICS.getAdvanceWidth(glyph) / UNITS_PER_EM)
            .sum();
  }

  static String printable(String text) {
    return text.codePoints()
        .mapToObj(c -> GLYPHS.getGlyphId(c) == 0 ? "?" : Character.toString(c))
        .collect(Collectors.joining());
  }

  static String missing(String text) {
    return text.codePoints()
        .filter(c -> c >= ' ' && GLYPHS.getGlyphId(c) == 0)
        .distinct()
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
