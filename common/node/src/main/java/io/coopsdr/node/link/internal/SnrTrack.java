package io.coopsdr.node.link.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Forecasts one link's SNR from readings that come late. The level is a slow mean plus a share ρ of
 * the latest readings' departure from it, with ρ fitted by least squares: near 1 in a slow fade,
 * and near 0 where each frame fades anew. The errors that this would have made give the spread.
 */
final class SnrTrack {
  /** The outcomes in a forecast. */
  static final int DRAWS = 96;

  private static final double SLOW_GAIN = 0.02;
  private static final double FAST_GAIN = 0.4;

  /** Keeps ρ small until the level has moved by a few dB. */
  private static final double RIDGE_DB2 = 10;

  private final int lagTurns;
  private final Deque<Level> levels = new ArrayDeque<>();
  private final double[] departures = new double[DRAWS];
  private final double[] hints = new double[DRAWS];
  private double slowDb;
  private double fastDb;
  private long count;

  private record Level(double slowDb, double fastDb) {}

  /** For readings that steer the frames of {@code lagTurns} turns later. */
  SnrTrack(int lagTurns) {
    this.lagTurns = lagTurns;
  }

  void add(double snrDb) {
    Level then = levels.isEmpty() ? new Level(snrDb, snrDb) : levels.getFirst();
    int at = (int) (count++ % DRAWS);
    departures[at] = snrDb - then.slowDb();
    hints[at] = then.fastDb() - then.slowDb();
    slowDb += Math.max(SLOW_GAIN, 1.0 / count) * (snrDb - slowDb);
    fastDb += Math.max(FAST_GAIN, 1.0 / count) * (snrDb - fastDb);
  }

  void endTurn() {
    if (count > 0) {
      levels.add(new Level(slowDb, fastDb));
      if (levels.size() > lagTurns) {
        levels.removeFirst();
      }
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** The expected SNR; NaN before the first reading. */
  double levelDb() {
    return isEmpty() ? Double.NaN : slowDb + persistence() * (fastDb - slowDb);
  }

  /** Equally likely SNRs of the next frame, in an order that {@code shuffle} changes. */
  double[] forecastDb(int shuffle) {
    double level = levelDb();
    double rho = persistence();
    int known = (int) Math.min(count, DRAWS);
    double[] draws = new double[DRAWS];
    for (int n = 0; n < DRAWS; n++) {
      int at = (n + shuffle) % known;
      draws[n] = level + departures[at] - rho * hints[at];
    }
    return draws;
  }

  private double persistence() {
    double cross = 0;
    double square = RIDGE_DB2;
    for (int n = 0; n < DRAWS; n++) {
      cross += departures[n] * hints[n];
      square += hints[n] * hints[n];
    }
    return Math.max(0, Math.min(1, cross / square));
  }
}
