package io.coopsdr.node.internal;

import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;

/** A place on the map, in metres. */
public record Position(double x, double y) {
  private static final double MAX_METRES = 1e6;

  /** Reads {@code x, y}, with or without brackets and units. */
  public static Position parse(String text) {
    String[] parts = text.strip().replaceFirst("^[(\\[](.*)[)\\]]$", "$1").split(",", -1);
    if (parts.length != 2) {
      throw new BadInputException("write two numbers of metres as x, y, such as 40, -12.5");
    }
    Position position =
        new Position(Quantity.METRES.parse(parts[0]), Quantity.METRES.parse(parts[1]));
    if (Math.max(Math.abs(position.x), Math.abs(position.y)) > MAX_METRES) {
      throw new BadInputException("keep x and y within 1000 km");
    }
    return position;
  }

  public double metresTo(Position other) {
    return Math.hypot(x - other.x, y - other.y);
  }

  @Override
  public String toString() {
    return Quantity.NUMBER.format(x) + ", " + Quantity.NUMBER.format(y);
  }
}
