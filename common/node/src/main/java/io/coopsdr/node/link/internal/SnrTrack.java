package io.coopsdr.node.link.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Forecasts one link's SNR from readings that come late:
 *
 * <pre>
 * level = slow mean + ρ (latest − slow mean) + β (latest − that of a turn before)
 * </pre>
 *
 * <p>ρ and β are fitted by least squares. They are large in a slow fade, and near 0 where each
 * frame fades anew. The errors that the fit would have made give the spread.
 */
final class SnrTrack {
  /** The outcomes in a forecast. */
  static final int DRAWS = 96;

  private static final double SLOW_GAIN = 0.02;
  private static final double FAST_GAIN = 0.7;

  /** Keeps ρ and β small until the level has moved by a few dB. */
  private static final double RIDGE_DB2 = 15;

  private static final double MOST_BETA = 2;
  private static final double PERSISTENT_RHO = 0.4;

  /** A trend is not followed further than this. */
  private static final double MOST_RISE_DB = 3;

  /** A step is not looked for until the spread is roughly known. */
  private static final int SETTLED_READINGS = 12;

  /** In units of the spread. Two-path Rayleigh fading seldom gets this far. */
  private static final double STEP_LIMIT = 4.5;

  private final int lagTurns;
  private final Deque<State> states = new ArrayDeque<>();
  private final double[] departures = new double[DRAWS];
  private final double[] leads = new double[DRAWS];
  private final double[] trends = new double[DRAWS];
  private double slowDb;
  private double fastDb;
  private double lastTurnDb;
  private double trendDb;
  private double rho;
  private double beta;
  private double spreadDb;
  private long count;
  private long countAtTurn;
  private long sinceStep;
  private double excess;
  private double runSumDb;
  private int runLength;

  private record State(double slowDb, double leadDb, double trendDb) {}

  /** For readings that steer the frames of {@code lagTurns} turns later. */
  SnrTrack(int lagTurns) {
    this.lagTurns = lagTurns;
  }

  void add(double snrDb) {
    if (count == 0) {
      lastTurnDb = snrDb;
    } else if (count >= SETTLED_READINGS) {
      watchForStep(snrDb - slowDb - rho * (fastDb - slowDb));
    }
    State then = states.isEmpty() ? new State(lastTurnDb, 0, 0) : states.getFirst();
    int at = (int) (count++ % DRAWS);
    departures[at] = snrDb - then.slowDb();
    leads[at] = then.leadDb();
    trends[at] = then.trendDb();
    sinceStep++;
    slowDb += Math.max(SLOW_GAIN, 1.0 / sinceStep) * (snrDb - slowDb);
    fastDb += Math.max(FAST_GAIN, 1.0 / sinceStep) * (snrDb - fastDb);
    trendDb = fastDb - lastTurnDb;
    fit();
  }

  /** Page's cumulative sum of the errors on one side. At its limit, the mean moves at once. */
  private void watchForStep(double errorDb) {
    if (excess <= 0 || errorDb * runSumDb < 0) {
      excess = 0;
      runLength = 0;
      runSumDb = 0;
    }
    excess += Math.abs(errorDb) / (spreadDb + 1) - 1;
    runLength++;
    runSumDb += errorDb;
    if (excess > STEP_LIMIT) {
      slowDb += rho * (fastDb - slowDb) + runSumDb / runLength;
      fastDb = slowDb;
      lastTurnDb = slowDb;
      sinceStep = runLength;
      excess = 0;
    }
  }

  private void fit() {
    double leadSquare = RIDGE_DB2 + dot(leads, leads);
    double trendSquare = RIDGE_DB2 + dot(trends, trends);
    double cross = dot(leads, trends);
    double onLead = dot(departures, leads);
    double onTrend = dot(departures, trends);
    double free =
        (onTrend * leadSquare - onLead * cross) / (leadSquare * trendSquare - cross * cross);
    beta = Math.max(0, Math.min(MOST_BETA, free));
    rho = Math.max(0, Math.min(1, (onLead - beta * cross) / leadSquare));
    if (rho == 0) {
      beta = 0;
    }
    double square = 0;
    for (int n = 0; n < DRAWS; n++) {
      square += errorDb(n) * errorDb(n);
    }
    spreadDb = Math.sqrt(square / (double) Math.min(count, DRAWS));
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int n = 0; n < DRAWS; n++) {
      sum += a[n] * b[n];
    }
    return sum;
  }

  private double shiftDb(double leadDb, double trend) {
    return rho * leadDb + Math.min(MOST_RISE_DB, beta * trend);
  }

  private double errorDb(int at) {
    return departures[at] - shiftDb(leads[at], trends[at]);
  }

  void endTurn() {
    if (count == 0) {
      return;
    }
    // Without news, a trend says less and less.
    trendDb *= count == countAtTurn ? 0.5 : 1;
    countAtTurn = count;
    lastTurnDb = fastDb;
    states.add(new State(slowDb, fastDb - slowDb, trendDb));
    if (states.size() > lagTurns) {
      states.removeFirst();
    }
  }

  /** Whether the frames of one turn may well share a fate. */
  boolean isPersistent() {
    return count < SETTLED_READINGS || rho > PERSISTENT_RHO;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** The expected SNR; NaN before the first reading. */
  double levelDb() {
    return isEmpty() ? Double.NaN : slowDb + shiftDb(fastDb - slowDb, trendDb);
  }

  /** Equally likely SNRs of the next frame, in an order that {@code shuffle} changes. */
  double[] forecastDb(int shuffle) {
    double level = levelDb();
    int known = (int) Math.min(count, DRAWS);
    double[] draws = new double[DRAWS];
    Arrays.setAll(draws, n -> level + errorDb((n + shuffle) % known));
    return draws;
  }
}
