package io.coopsdr.lab.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;

/** Draws an image through Java 2D, with the machine's fonts. */
record GraphicsCanvas(Graphics2D graphics, Font font) implements Canvas {
  private static final int WIDTH = 1000;

  static byte[] png(Drawing drawing) throws IOException {
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, (int) Sheet.TEXT);
      FontRenderContext context = new FontRenderContext(null, true, false);
      Sheet sheet =
          drawing.layOut(WIDTH, true, text -> font.getStringBounds(text, context).getWidth());
      int height = (int) Math.round(sheet.height());
      BufferedImage image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
      Graphics2D graphics = image.createGraphics();
      graphics.setBackground(Color.WHITE);
      graphics.clearRect(0, 0, WIDTH, height);
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      sheet.draw(new GraphicsCanvas(graphics, font));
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

  @Override
  public void draw(Shape shape, Pen pen, int series, String tip) {
    Ink ink = Ink.of(pen, series);
    if (ink.fills()) {
      graphics.setColor(new Color(ink.fillRgb()));
      graphics.fill(shape);
    }
    float[] dashes = ink.dashes().isEmpty() ? null : ink.dashArray();
    graphics.setStroke(
        new BasicStroke(ink.width(), BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    graphics.setColor(new Color(ink.rgb()));
    graphics.draw(shape);
  }

  @Override
  public void write(String text, String exponent, Lettering type, double x, double y) {
    Font small = font.deriveFont((float) Sheet.EXPONENT);
    int width = graphics.getFontMetrics(font).stringWidth(text);
    int whole = width + graphics.getFontMetrics(small).stringWidth(exponent);
    int left = (int) (-type.shareBefore() * whole);
    AffineTransform before = graphics.getTransform();
    graphics.translate(x, y);
    graphics.rotate(type == Lettering.UPRIGHT ? -Math.PI / 2 : 0);
    graphics.setColor(Color.BLACK);
    graphics.setFont(font);
    graphics.drawString(text, left, 0);
    graphics.setFont(small);
    graphics.drawString(exponent, left + width, (int) -Sheet.EXPONENT_RISE);
    graphics.setTransform(before);
  }
}
