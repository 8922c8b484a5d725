package io.coopsdr.cli.experiment;

import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.internal.Position;
import io.coopsdr.phy.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An x axis for values as they were typed: numeric if they share a unit, else evenly spaced. */
final class Axis {
  /** Not a setting: what an axis of SNR turns into on request. */
  static final String EBN0 = "ebn0";

  private static final int MAX_TICKS = 12;

  private final String name;
  private final List<String> values;
  private final @Nullable Quantity unit;

  /** What the axis measures of a node that moves along a straight line. */
  private final @Nullable Route route;

  /** An empty name stands for the runs themselves. */
  Axis(String name, List<String> typed) {
    this.name = name;
    values = typed.stream().distinct().toList();
    // Bare numbers fit every unit, and "ms" is a rate as well as a time, so the order matters.
    Quantity likeliest =
        isSnr(name)
            ? Quantity.DECIBELS
            : name.endsWith(Variable.SKEW)
                ? Quantity.SECONDS
                : name.endsWith("distance") ? Quantity.METRES : Quantity.NUMBER;
    route = Variable.isPosition(name) ? Route.through(values).orElse(null) : null;
    unit =
        route != null
            ? Quantity.METRES
            : Stream.concat(Stream.of(likeliest, Quantity.SECONDS), Stream.of(Quantity.values()))
                .filter(candidate -> !name.isEmpty() && readsAll(candidate, values))
                .findFirst()
                .orElse(null);
  }

  private static boolean readsAll(Quantity unit, List<String> values) {
    try {
      values.forEach(unit::parse);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  String name() {
    return name;
  }

  boolean isNumeric() {
    return unit != null;
  }

  boolean isSnr() {
    return unit == Quantity.DECIBELS && isSnr(name);
  }

  private static boolean isSnr(String name) {
    return name.endsWith(Variable.SNR) || name.equals(EBN0);
  }

  /** What a column of positions is headed with. */
  String heading() {
    return name.equals(EBN0) ? "Eb/N0" : isSnr() ? "SNR" : title();
  }

  String title() {
    if (route != null) {
      return route.title(name.replaceAll("^node\\.|\\.?position$", ""));
    }
    return switch (name) {
      case "" -> "Run";
      case Variable.SNR -> "SNR at the destination";
      case EBN0 -> "Eb/N0 at the destination (dB)";
      case Variable.SKEW -> "Skew of the last relay";
      default -> name;
    };
  }

  double position(String value) {
    if (route != null) {
      return route.metres(Position.parse(value));
    }
    return unit == null ? values.indexOf(value) : unit.parse(value);
  }

  String label(String value) {
    return unit == null ? value : unit.format(position(value));
  }

  /** Labels by position: at the values themselves, but never so close that they would collide. */
  Map<Double, String> ticks() {
    if (name.equals(EBN0)) {
      return Map.of(); // Each rate has values of its own, so round ones read better.
    }
    double[] positions = values.stream().mapToDouble(this::position).sorted().toArray();
    double spacing = (positions[positions.length - 1] - positions[0]) / MAX_TICKS;
    Map<Double, String> ticks = new LinkedHashMap<>();
    double last = Double.NEGATIVE_INFINITY;
    for (double position : positions) {
      if (position - last >= spacing) {
        ticks.put(position, unit == null ? values.get((int) position) : unit.format(position));
        last = position;
      }
    }
    return ticks;
  }
}
