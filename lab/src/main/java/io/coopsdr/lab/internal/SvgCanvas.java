package io.coopsdr.lab.internal;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.util.Locale;

/** SVG elements, which need no script or font and take their looks from the page's style. */
final class SvgCanvas implements Canvas {
  private static final int COLOURS = 8;

  final Html elements = new Html();

  @Override
  public void draw(Shape shape, Pen pen, int series, String tip) {
    elements.add(
        "<path class='{} c{}' d='{}'>{}</path>",
        className(pen),
        series % COLOURS,
        pathData(shape),
        tip.isEmpty() ? "" : new Html().add("<title>{}</title>", tip));
  }

  static Html pathData(Shape shape) {
    Html data = new Html();
    double[] at = new double[6];
    for (PathIterator path = shape.getPathIterator(null); !path.isDone(); path.next()) {
      int segment = path.currentSegment(at);
      data.add("MLQCZ".substring(segment, segment + 1));
      for (int n = 0; n < (segment == PathIterator.SEG_CLOSE ? 0 : Math.max(1, segment)); n++) {
        data.add("{} {} ", at[2 * n], at[2 * n + 1]);
      }
    }
    return data;
  }

  @Override
  public void write(String text, String exponent, Lettering type, double x, double y) {
    elements.add(
        "<text class='{}' transform='translate({} {})rotate({})'>{}{}</text>",
        className(type),
        x,
        y,
        type == Lettering.UPRIGHT ? -90 : 0,
        text,
        exponent.isEmpty()
            ? ""
            : new Html().add("<tspan class='power' dy='-6'>{}</tspan>", exponent));
  }

  private static String className(Enum<?> kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
