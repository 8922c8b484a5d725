package io.coopsdr.lab.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;

/** Draws on white through Java 2D, which may stand for an image or a page. */
record GraphicsCanvas(Graphics2D graphics) implements Canvas {
  /** Okabe and Ito's palette, which colour-blind readers can tell apart, without its yellow. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x000000, 0xe69f00, 0x56b4e9
  };

  @Override
  public void draw(Shape shape, Pen pen, int series, String tip) {
    Color colour =
        new Color(
            switch (pen) {
              case GRID -> 0xd8d8d8;
              case MINOR -> 0xeeeeee;
              case FRAME -> 0x555555;
              default -> COLOURS[series % COLOURS.length];
            });
    if (pen == Pen.MARK || pen == Pen.RING) {
      graphics.setColor(pen == Pen.MARK ? colour : Color.WHITE);
      graphics.fill(shape);
    }
    float[] dashes = pen == Pen.DASHED ? new float[] {5, 4} : null;
    graphics.setStroke(
        new BasicStroke(
            pen == Pen.LINE ? 2 : 1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    graphics.setColor(colour);
    graphics.draw(shape);
  }

  @Override
  public void write(String text, String exponent, Lettering type, double x, double y) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 14), small = font.deriveFont(11f);
    int width = graphics.getFontMetrics(font).stringWidth(text);
    int whole = width + graphics.getFontMetrics(small).stringWidth(exponent);
    int left = type == Lettering.LEGEND ? 0 : type == Lettering.Y ? -whole : -whole / 2;
    AffineTransform before = graphics.getTransform();
    graphics.translate(x, y);
    graphics.rotate(type == Lettering.UPRIGHT ? -Math.PI / 2 : 0);
    graphics.setColor(Color.BLACK);
    graphics.setFont(font);
    graphics.drawString(text, left, 0);
    graphics.setFont(small);
    graphics.drawString(exponent, left + width, -6);
    graphics.setTransform(before);
  }
}
