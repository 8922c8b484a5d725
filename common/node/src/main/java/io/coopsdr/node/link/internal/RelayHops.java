package io.coopsdr.node.link.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one end knows of every relay's two hops towards it, from the relays' reports: a report holds
 * what its relay measured of the first hop, and its own SNR is that of the second. A relay whose
 * reports have stopped has lost one of the two.
 */
final class RelayHops {
  private final boolean forward;
  private final double[] firstDb;
  private final double[] secondDb;
  private final int[] turns;
  private final int[] firstTurns;
  private @Nullable Integer latestFirstTurn;

  /** For the direction that ends here. */
  RelayHops(boolean forward, int relays) {
    this.forward = forward;
    firstDb = new double[relays];
    secondDb = new double[relays];
    turns = new int[relays];
    firstTurns = new int[relays];
    Arrays.fill(firstDb, Reading.UNHEARD);
    Arrays.fill(secondDb, Reading.UNHEARD);
  }

  void add(Report report, double snrDb) {
    int relay = report.relayId() - 1;
    secondDb[relay] = snrDb;
    turns[relay] = report.turn();
    report
        .latestDb(forward)
        .ifPresent(
            db -> {
              firstDb[relay] = db;
              firstTurns[relay] = report.turn();
              latestFirstTurn = report.turn();
            });
  }

  /**
   * Each relay's first hop; unheard if it misses frames that others hear. Until one has heard any,
   * the second hops stand in.
   */
  List<Double> firstDb() {
    return latestFirstTurn == null
        ? Arrays.stream(secondDb).boxed().toList()
        : since(latestFirstTurn - 1, firstTurns, firstDb);
  }

  /** Each relay's second hop, if it has reported in a turn from this one on. */
  List<Double> secondDb(int fromTurn) {
    return since(fromTurn, turns, secondDb);
  }

  private static List<Double> since(int fromTurn, int[] turns, double[] snrDb) {
    return IntStream.range(0, turns.length)
        .mapToObj(n -> turns[n] - fromTurn >= 0 ? snrDb[n] : Reading.UNHEARD)
        .toList();
  }
}
