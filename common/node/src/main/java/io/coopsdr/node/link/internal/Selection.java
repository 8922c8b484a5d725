package io.coopsdr.node.link.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The source's choice of one relay for each direction: the one whose weaker hop is the strongest.
 * The destination can tell the forward hops only while frames reach it, so once it falls silent the
 * relays are tried in turn.
 */
final class Selection {
  /** The reports of a turn have arrived when the turn this much later is planned. */
  private static final int LAG_TURNS = 3;

  private final int relays;
  private final RelayHops back;
  private final RelayHops overheard;
  private List<Double> firstDb;
  private List<Double> secondDb;
  private int turn;

  /** Since a grant is known to have reached the destination. */
  private int turnsUnanswered;

  /** Since a frame of the destination's came through. */
  private int turnsSilent;

  Selection(int relays, int firstTurn) {
    this.relays = relays;
    turn = firstTurn;
    back = new RelayHops(false, relays);
    overheard = new RelayHops(true, relays);
    firstDb = Collections.nCopies(relays, Reading.UNHEARD);
    secondDb = firstDb;
  }

  /** Takes a report that the source heard at this SNR. */
  void hear(Report report, double snrDb) {
    back.add(report, snrDb);
    overheard.add(report, snrDb);
    if (report.readings().stream().anyMatch(reading -> !reading.forward() && reading.ok())) {
      // The destination has had a grant, even if its frame does not come through.
      turnsUnanswered = 0;
    }
  }

  /** Takes what the destination knows of the forward hops. */
  void hear(List<Double> firstDb, List<Double> secondDb) {
    this.firstDb = firstDb;
    this.secondDb = secondDb;
    turnsSilent = 0;
    turnsUnanswered = 0;
  }

  void endTurn() {
    turn++;
    turnsUnanswered++;
    turnsSilent++;
  }

  /** The mask of the relay that answers the source. */
  int forwardSpeaker() {
    // What the source hears itself is a turn fresher than what the destination passes on.
    List<Double> heard = overheard.secondDb(turn - LAG_TURNS);
    List<Double> first = new ArrayList<>(firstDb);
    for (int n = 0; n < relays; n++) {
      if (heard.get(n) != Reading.UNHEARD) {
        first.set(n, overheard.firstDb().get(n));
      }
    }
    int tries = Math.max(0, turnsUnanswered - 1);
    return 1 << bestFirst(first, secondDb).get(tries % relays);
  }

  /** The mask of the relay that answers the destination. */
  int returnSpeaker() {
    List<Double> heard = back.secondDb(turn - LAG_TURNS);
    // The pace differs from the forward one's, so that every pair is tried.
    int tries = Math.max(0, turnsSilent - LAG_TURNS) / (relays + 1);
    return 1 << bestFirst(back.firstDb(), heard).get(tries % relays);
  }

  private List<Integer> bestFirst(List<Double> first, List<Double> second) {
    Comparator<Integer> weakerHop =
        Comparator.comparingDouble(n -> Math.min(first.get(n), second.get(n)));
    return IntStream.range(0, relays).boxed().sorted(weakerHop.reversed()).toList();
  }
}
