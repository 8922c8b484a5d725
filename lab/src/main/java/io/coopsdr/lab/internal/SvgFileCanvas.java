package io.coopsdr.lab.internal;

import java.awt.Shape;
import java.util.stream.Collectors;

/** An SVG file. Its looks are in attributes, which drawing programs keep better than a style. */
record SvgFileCanvas(Html elements) implements Canvas {
  static String svg(Sheet sheet) {
    Html elements = new Html();
    sheet.draw(new SvgFileCanvas(elements));
    return new Html()
        .add(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <svg xmlns='http://www.w3.org/2000/svg' width='{}pt' height='{}pt' viewBox='0 0 {} {}'
             font-family='Helvetica, Arial, "Liberation Sans", sans-serif' font-size='{}' stroke-linejoin='round'>
            <title>{}</title>
            <rect width='100%' height='100%' fill='#ffffff'/>
            {}</svg>
            """,
            sheet.width() * Sheet.POINTS_PER_UNIT,
            sheet.height() * Sheet.POINTS_PER_UNIT,
            sheet.width(),
            sheet.height(),
            Sheet.TEXT,
            sheet.title(),
            elements)
        .toString();
  }

  @Override
  public void draw(Shape shape, Pen pen, int series, String tip) {
    Ink ink = Ink.of(pen, series);
    elements.add(
        "<path d='{}' fill='{}' stroke='{}' stroke-width='{}'",
        SvgCanvas.pathData(shape),
        ink.fills() ? colour(ink.fillRgb()) : "none",
        colour(ink.rgb()),
        ink.width());
    if (!ink.dashes().isEmpty()) {
      elements.add(
          " stroke-dasharray='{}'",
          ink.dashes().stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
    elements.add("/>\n");
  }

  private static String colour(int rgb) {
    return "#%06x".formatted(rgb);
  }

  @Override
  public void write(String text, String exponent, Lettering type, double x, double y) {
    // Readers differ on where an anchor puts a tspan, so an exponent is a text of its own.
    double end = x - type.shareBefore() * PrintFont.width(exponent) * Sheet.EXPONENT / Sheet.TEXT;
    elements.add(
        "<text x='{}' y='{}' text-anchor='{}'",
        end,
        y,
        type == Lettering.LEGEND ? "start" : type == Lettering.Y ? "end" : "middle");
    if (type == Lettering.UPRIGHT) {
      elements.add(" transform='rotate(-90 {} {})'", x, y);
    }
    elements.add(">{}</text>\n", text);
    if (!exponent.isEmpty()) {
      elements.add(
          "<text x='{}' y='{}' font-size='{}'>{}</text>\n",
          end + (1 - type.shareBefore()) * PrintFont.width(text),
          y - Sheet.EXPONENT_RISE,
          Sheet.EXPONENT,
          exponent);
    }
  }
}
