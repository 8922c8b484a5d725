package io.coopsdr.lab.internal;

import java.util.function.Consumer;

/** A figure that is laid out. Lengths are in units of which the text's size is {@link #TEXT}. */
record Sheet(String title, double width, double height, Consumer<Canvas> painter) {
  static final double TEXT = 14;
  static final double EXPONENT = 11;
  static final double EXPONENT_RISE = 6;

  /** Text is printed at 8 points. */
  static final double POINTS_PER_UNIT = 8 / TEXT;

  void draw(Canvas canvas) {
    painter.accept(canvas);
  }
}
