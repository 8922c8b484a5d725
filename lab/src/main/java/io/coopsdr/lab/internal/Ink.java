package io.coopsdr.lab.internal;

import io.coopsdr.lab.internal.Canvas.Pen;
import java.util.List;

/**
 * How a pen looks on white paper.
 *
 * @param fillRgb negative for none
 * @param dashes lengths on and off in turn; none for a solid line
 */
record Ink(int rgb, int fillRgb, float width, List<Integer> dashes) {
  static final int WHITE = 0xffffff;

  /**
   * Okabe and Ito's palette, which colour-blind readers can tell apart, without its yellow and with
   * its two lightest darkened to show in grey.
   */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x000000, 0xb07a00, 0x3592c8
  };

  static Ink of(Pen pen, int series) {
    int colour = COLOURS[series % COLOURS.length];
    // In grey a curve is known by its marker, and by its line once the markers repeat.
    List<Integer> line = series < Chart.MARKER_KINDS ? List.of() : List.of(9, 3, 2, 3);
    return switch (pen) {
      case GRID -> new Ink(0xc8c8c8, -1, 0.7f, List.of());
      case MINOR -> new Ink(0xe4e4e4, -1, 0.5f, List.of());
      case FRAME -> new Ink(0x000000, -1, 1, List.of());
      case LINE -> new Ink(colour, -1, 1.9f, line);
      case THIN -> new Ink(colour, -1, 1, line);
      case DASHED -> new Ink(colour, -1, 1, List.of(5, 4));
      case BAR -> new Ink(colour, -1, 0.8f, List.of());
      case MARK -> new Ink(colour, colour, 0.5f, List.of());
      case RING -> new Ink(colour, WHITE, 1.1f, List.of());
    };
  }

  boolean fills() {
    return fillRgb >= 0;
  }

  float[] dashArray() {
    float[] lengths = new float[dashes.size()];
    for (int n = 0; n < lengths.length; n++) {
      lengths[n] = dashes.get(n);
    }
    return lengths;
  }
}
