package io.coopsdr.relay;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.node.link.Beacon;
import io.coopsdr.node.link.LinkFrame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Eight rosters that exchange beacons, which arrive some frames after they were written. */
class RosterTest {
  private static final int RELAYS = 8;
  private static final int IN_FLIGHT = 5;
  private static final int PATIENCE = 4 * RELAYS + IN_FLIGHT + 1;

  private final List<Roster> rosters =
      new ArrayList<>(IntStream.rangeClosed(1, RELAYS).mapToObj(RosterTest::fresh).toList());
  private final Queue<Beacon> onTheirWay = new ArrayDeque<>();
  private BiPredicate<Integer, Integer> inRange = (a, b) -> true;
  private int session = 1;
  private int sequence = -20; // Soon wraps round.

  @Test
  void survivorsFillTheLowestRolesAndMakeRoomForThoseThatReturn() {
    assertThat(run(50, 1, 2, 3, 4, 5, 6, 7, 8)).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
    assertThat(run(PATIENCE + 1, 2, 5, 6, 8)).containsExactly(0, 1, 2, 3);
    rosters.set(2, fresh(3));
    assertThat(run(RELAYS + IN_FLIGHT + 1, 2, 3, 5, 6, 8)).containsExactly(0, 2, 2, 3, 4);
    assertThat(run(PATIENCE, 2, 3, 5, 6, 8)).containsExactly(0, 1, 2, 3, 4);
    assertThat(run(PATIENCE + 1, 8)).containsExactly(0);
  }

  @Test
  void newsPassesThroughARelayThatHearsBothSides() {
    inRange = (a, b) -> a == 4 || b == 4;
    assertThat(run(100, 2, 4, 6, 7)).containsExactly(0, 1, 2, 3);
    assertThat(run(PATIENCE + 1, 4, 6, 7)).containsExactly(0, 1, 2);
  }

  @Test
  void relaysThatHearOnlyThemselvesKeepTheirOwnRoles() {
    inRange = Integer::equals;
    assertThat(run(100, 2, 5, 8)).containsExactly(1, 4, 7);
  }

  @Test
  void lostBeaconsAndARestartedSourceMoveNobody() {
    SplittableRandom random = new SplittableRandom(1);
    inRange = (a, b) -> random.nextDouble() > 0.2;
    run(60, 2, 3, 4, 6, 7, 8);
    for (int frame = 0; frame < 500; frame++) {
      if (frame == 250) {
        session++;
        sequence = 0;
      }
      assertThat(run(1, 2, 3, 4, 6, 7, 8)).containsExactly(0, 1, 2, 3, 4, 5);
    }
  }

  @Test
  void aBeaconHasItsDocumentedBytesAndIsNoLinkFrame() {
    Beacon beacon = new Beacon(0x01020304, 6, List.of(0, 258, Beacon.NEVER));
    assertThat(beacon.toBytes()).containsExactly(0x18, 1, 2, 3, 4, 0, 0, 0, 6, 0, 0, 1, 2, -1, -1);
    assertThat(Beacon.parse(beacon.toBytes())).contains(beacon);
    assertThat(LinkFrame.parse(beacon.toBytes())).isEmpty();
    assertThat(Beacon.parse(new byte[] {0x18})).isEmpty();
  }

  private static Roster fresh(int id) {
    return new Roster(id, RELAYS);
  }

  /** Runs frames with only these relays alive, and returns their roles. */
  private List<Integer> run(int frames, int... alive) {
    for (int frame = 0; frame < frames; frame++, sequence++) {
      for (int id : alive) {
        Roster roster = rosters.get(id - 1);
        roster.advance(session, sequence);
        if (roster.hasTurn()) {
          onTheirWay.add(roster.beacon());
        }
      }
      while (!onTheirWay.isEmpty()
          && Math.abs(sequence - onTheirWay.element().sequence()) >= IN_FLIGHT) {
        Beacon beacon = onTheirWay.remove();
        int sender = Integer.remainderUnsigned(beacon.sequence(), RELAYS) + 1;
        IntStream.of(alive)
            .filter(id -> inRange.test(sender, id))
            .forEach(id -> rosters.get(id - 1).merge(beacon));
      }
    }
    return IntStream.of(alive).mapToObj(id -> rosters.get(id - 1).role(PATIENCE)).toList();
  }
}
