package io.coopsdr.lab.internal;

import java.awt.Shape;

/** What a {@link Chart} is drawn on. Text stays text, so that a vector format can keep it so. */
interface Canvas {
  /** The kinds of stroke. The first three are grey; the others have their series' colour. */
  enum Pen {
    GRID,
    MINOR,
    FRAME,
    LINE,
    DASHED,
    THIN,
    BAR,
    MARK,
    RING
  }

  /** The kinds of text. Y ends at its point, LEGEND starts there, and the others are centred. */
  enum Lettering {
    X,
    Y,
    TITLE,
    UPRIGHT,
    LEGEND;

    /** The part of the text's width that lies before its point. */
    double shareBefore() {
      return this == LEGEND ? 0 : this == Y ? 1 : 0.5;
    }
  }

  void draw(Shape shape, Pen pen, int series, String tip);

  /** Writes text on the baseline through a point, with an exponent unless that is empty. */
  void write(String text, String exponent, Lettering type, double x, double y);
}
