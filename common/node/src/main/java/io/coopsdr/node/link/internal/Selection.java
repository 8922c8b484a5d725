package io.coopsdr.node.link.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The source's choice of one relay for each direction: the one whose weaker hop is expected to be
 * the strongest. The destination can tell the forward hops only while frames reach it, so once it
 * falls silent the relays are tried in turn.
 */
final class Selection {
  /** The reports of a turn have arrived when the turn this much later is planned. */
  private static final int LAG_TURNS = 3;

  private static final int HOPEFUL_TURNS = 100;

  /** An SNR of 1 dB, below which few frames are decoded. */
  private static final double LEAST_AMPLITUDE = 1.12;

  private final int relays;
  private final Trend forwardFirst;
  private final Trend forwardSecond;
  private final Trend returnFirst;
  private final Trend returnSecond;
  private final RelayHops back;
  private final RelayHops overheard;
  private List<Double> firstDb;
  private List<Double> secondDb;
  private final int[] speakers = new int[8];
  private int turn;

  /** The mask of the last relay that is known to have reached the destination. */
  private int proven;

  /** Since a grant is known to have reached the destination. */
  private int turnsUnanswered;

  /** Since a frame of the destination's came through. */
  private int turnsSilent;

  Selection(int relays, int firstTurn) {
    this.relays = relays;
    turn = firstTurn;
    forwardFirst = new Trend(relays);
    forwardSecond = new Trend(relays);
    returnFirst = new Trend(relays);
    returnSecond = new Trend(relays);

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
      proven = speakers[Math.floorMod(report.turn() - 1, speakers.length)];
    }
  }

  /** Takes what the destination knows of the forward hops. */
  void hear(List<Double> firstDb, List<Double> secondDb) {
    this.firstDb = firstDb;
    this.secondDb = secondDb;
    turnsSilent = 0;
    turnsUnanswered = 0;
  }

  /** Notes who was asked to answer the source in a turn. */
  void sent(int turnNumber, int mask) {
    speakers[Math.floorMod(turnNumber, speakers.length)] = mask;
  }

  void endTurn() {
    turn++;
    turnsUnanswered++;
    turnsSilent++;
    // What the source hears itself is a turn fresher than what the destination passes on.
    List<Double> heard = overheard.secondDb(turn - LAG_TURNS);
    List<Double> first = new ArrayList<>(firstDb);
    for (int n = 0; n < relays; n++) {
      if (heard.get(n) != Reading.UNHEARD) {
        first.set(n, overheard.firstDb().get(n));
      }
    }
    forwardFirst.add(first);
    forwardSecond.add(secondDb);
    returnFirst.add(back.firstDb());
    returnSecond.add(back.secondDb(turn - LAG_TURNS));
  }

  /** The mask of the relay that answers the source. */
  int forwardSpeaker() {
    List<Integer> ranking = bestFirst(forwardFirst, forwardSecond);
    if (turnsSilent <= 1) {
      return 1 << ranking.get(0);
    } else if (turnsUnanswered <= 1 && proven != 0) {
      return proven;
    }
    // Half of the time, the search passes over those that hardly hear the source.
    List<Integer> hearing =
        ranking.stream().filter(n -> forwardFirst.expected(n) > LEAST_AMPLITUDE).toList();
    int tries = Math.max(0, turnsUnanswered - 1);
    List<Integer> tried = hearing.isEmpty() || tries / (2 * relays) % 2 == 1 ? ranking : hearing;
    return 1 << tried.get(tries % tried.size());
  }

  /** The mask of the relay that answers the destination. */
  int returnSpeaker() {
    // The pace differs from the forward one's, so that every pair is tried.
    int tries = Math.max(0, turnsSilent - LAG_TURNS) / (relays + 1);
    return 1 << bestFirst(returnFirst, returnSecond).get(tries % relays);
  }

  /** Whether the silence is still short enough to be a fade of all the relays. */
  boolean isHopeful() {
    return turnsSilent < HOPEFUL_TURNS;
  }

  /** The relays, counted from 0, by their weaker hops. */
  private List<Integer> bestFirst(Trend first, Trend second) {
    Comparator<Integer> weakerHop =
        Comparator.comparingDouble(n -> Math.min(first.expected(n), second.expected(n)));
    return IntStream.range(0, relays).boxed().sorted(weakerHop.reversed()).toList();
  }
}
