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

  /** A step is not looked for until the spread is roughly known. */
  private static final int SETTLED_READINGS = 12;

  /** In units of the spread. Two-path Rayleigh fading seldom gets this far. */
  private static final double STEP_LIMIT = 3.5;

  private final int lagTurns;
  private final Deque<Level> levels = new ArrayDeque<>();
  private final double[] departures = new double[DRAWS];
  private final double[] hints = new double[DRAWS];
  private double slowDb;
  private double fastDb;
  private long count;
  private long sinceStep;
  private double excess;
  private double runSumDb;
  private int runLength;

  private record Level(double slowDb, double fastDb) {}

  /** For readings that steer the frames of {@code lagTurns} turns later. */
  SnrTrack(int lagTurns) {
    this.lagTurns = lagTurns;
  }

  void add(double snrDb) {
    if (count >= SETTLED_READINGS) {
      watchForStep(snrDb - levelDb());
    }
    Level then = levels.isEmpty() ? new Level(snrDb, snrDb) : levels.getFirst();
    int at = (int) (count++ % DRAWS);
    departures[at] = snrDb - then.slowDb();
    hints[at] = then.fastDb() - then.slowDb();
    sinceStep++;
    slowDb += Math.max(SLOW_GAIN, 1.0 / sinceStep) * (snrDb - slowDb);
    fastDb += Math.max(FAST_GAIN, 1.0 / sinceStep) * (snrDb - fastDb);
  }

  /** Page's cumulative sum of the errors on one side. At its limit, the level moves at once. */
  private void watchForStep(double errorDb) {
    if (excess <= 0 || errorDb * runSumDb < 0) {
      excess = 0;
      runLength = 0;
      runSumDb = 0;
    }
    excess += Math.abs(errorDb) / (spreadDb() + 1) - 1;
    runLength++;
    runSumDb += errorDb;
    if (excess > STEP_LIMIT) {
      double stepDb = runSumDb / runLength;
      double rho = persistence();
      slowDb = levelDb() + stepDb;
      fastDb = slowDb;
      // The run was no spread, and the forecasts under way are void.
      for (int back = 1; back < Math.min(runLength, DRAWS); back++) {
        int at = (int) ((count - back) % DRAWS);
        departures[at] = rho * hints[at];
      }
      levels.clear();
      sinceStep = runLength;
      excess = 0;
    }
  }

  private double spreadDb() {
    double rho = persistence();
    double square = 0;
    for (int n = 0; n < DRAWS; n++) {
      square += Math.pow(departures[n] - rho * hints[n], 2);
    }
    return Math.sqrt(square / Math.min(count, DRAWS));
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
