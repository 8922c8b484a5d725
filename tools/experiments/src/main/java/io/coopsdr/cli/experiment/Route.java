package io.coopsdr.cli.experiment;

import io.coopsdr.node.internal.Position;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The straight line along which a sweep moves a node, as a scale in metres. */
record Route(Position first, Position last) {
  /** The line through positions as they were typed; empty if they do not lie on one. */
  static Optional<Route> through(List<String> typed) {
    if (typed.contains("")) {
      return Optional.empty();
    }
    List<Position> stops =
        typed.stream()
            .map(Position::parse)
            .sorted(Comparator.comparingDouble(Position::x).thenComparingDouble(Position::y))
            .toList();
    Route route = new Route(stops.get(0), stops.get(stops.size() - 1));
    return stops.stream().allMatch(route::passes) ? Optional.of(route) : Optional.empty();
  }

  private boolean passes(Position stop) {
    return first.metresTo(stop) + stop.metresTo(last) <= 1.0001 * first.metresTo(last);
  }

  /** The coordinate that changes or, if both do, the distance from the first position. */
  double metres(Position stop) {
    if (first.y() == last.y()) {
      return stop.x();
    }
    return first.x() == last.x() ? stop.y() : Math.rint(100 * first.metresTo(stop)) / 100;
  }

  String title(String node) {
    if (first.y() == last.y()) {
      return "Position of " + node + ", x";
    }
    return first.x() == last.x()
        ? "Position of " + node + ", y"
        : "Distance of " + node + " from " + first;
  }
}
