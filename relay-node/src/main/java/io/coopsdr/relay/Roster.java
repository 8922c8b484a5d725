package io.coopsdr.relay;

import io.coopsdr.node.link.Beacon;
import java.util.Arrays;

/**
 * What one relay knows of which relays are alive. Time is counted in the source's frames, the one
 * clock that they share. Beacons pass on all that their sender knows, so news also reaches relays
 * that cannot hear each other directly.
 */
final class Roster {
  private final int self;
  private final int[] ages;
  private int session;
  private int sequence;
  private long framesHeard;
  private boolean heardAnother;

  /** For the relay with this id, counted from 1. */
  Roster(int relayId, int relays) {
    self = relayId - 1;
    ages = new int[relays];
    Arrays.fill(ages, Beacon.NEVER);
  }

  /** Moves on to a frame from the source. A restarted source counts as one frame later. */
  void advance(int newSession, int newSequence) {
    boolean follows = newSession == session && newSequence - sequence >= 0;
    long elapsed = follows ? newSequence - sequence : 1;
    for (int relay = 0; relay < ages.length; relay++) {
      ages[relay] = (int) Math.min(Beacon.NEVER, ages[relay] + elapsed);
    }
    ages[self] = 0;
    session = newSession;
    sequence = newSequence;
    framesHeard++;
  }

  /** Keeps, for each relay, the later of two reports. A relay with two radios hears itself too. */
  void merge(Beacon beacon) {
    // Negative if this relay has missed the source's latest frames.
    int sinceSent = sequence - beacon.sequence();
    if (framesHeard == 0
        || isOwnTurn(beacon.sequence())
        || beacon.session() != session
        || beacon.ages().size() != ages.length
        || Math.abs((long) sinceSent) >= Beacon.NEVER) {
      return;
    }
    heardAnother = true;
    for (int relay = 0; relay < ages.length; relay++) {
      int age = beacon.ages().get(relay);
      if (age != Beacon.NEVER) {
        ages[relay] = Math.min(ages[relay], age + sinceSent);
      }
    }
  }

  /** Distrusts what it knows until it has listened again, as after a time without beacons. */
  void listenAnew() {
    framesHeard = 0;
  }

  /** Whether the present frame's beacon slot is this relay's. */
  boolean hasTurn() {
    return isOwnTurn(sequence);
  }

  private boolean isOwnTurn(int frame) {
    return Integer.remainderUnsigned(frame, ages.length) == self;
  }

  Beacon beacon() {
    return new Beacon(
        session, sequence, Arrays.stream(ages).map(age -> Math.max(age, 0)).boxed().toList());
  }

  /**
   * This relay's rank among those heard of in the last {@code patienceFrames}. It keeps the role of
   * its id until it has listened that long, and for as long as it has heard nobody: relays that are
   * all out of each other's range would otherwise all take role 0.
   */
  int role(int patienceFrames) {
    if (framesHeard <= patienceFrames || !heardAnother) {
      return self;
    }
    return (int) Arrays.stream(ages, 0, self).filter(age -> age <= patienceFrames).count();
  }
}
