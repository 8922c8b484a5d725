package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.auth.ReportSeal;
import io.coopsdr.phy.wifi.WifiRate;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of the two-way protocol, on an air that loses, delays and repeats frames. */
class ProtocolTest {
  private static final String KEY = "link.key=correct horse battery staple";

  private static boolean isThrough(PaperLink link) {
    return link.destination.port().hasAllOf(link.source.port())
        && link.source.port().hasAllOf(link.destination.port());
  }

  private static void spoil(PaperLink link, double lossShare) {
    PaperLink.Channel fading = link.blockFading(link.random.nextInt(10, 30));
    link.channel =
        (from, to, seconds) ->
            link.random.nextDouble() < lossShare ? -40 : fading.snrDb(from, to, seconds);
    link.duplicateShare = 0.1;
    link.delayShare = 0.1;
    // A frame that comes late grants a slot that is no longer free.
    link.forbidsOverlap = false;
  }

  private static PaperLink linkOf(int seed) {
    return new PaperLink(seed, "link.relays=" + seed % 4, seed % 3 == 0 ? KEY : "link.key=");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void packetsArriveWholeOnceAndInOrder(int seed) throws IOException {
    PaperLink link = linkOf(seed);
    spoil(link, 0.05 * (seed % 5));
    link.source = link.newEnd(NodeId.SOURCE, seed == 1 ? 5 : 120, seed == 1 ? 66_000 : 3000);
    link.destination = link.newEnd(NodeId.DESTINATION, 60, 1500);
    assertTrue(link.runUntil(() -> isThrough(link), 120));
    assertEquals(link.source.port().sent(), link.destination.port().received);
    assertEquals(60, link.source.port().received);
    assertEquals(0, link.source.port().restarts + link.destination.port().restarts);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5, 6})
  void theLinkComesBackAfterAnyRestarts(int seed) throws IOException {
    PaperLink link = linkOf(seed);
    spoil(link, 0.1);
    for (int round = 0; round < 8; round++) {
      switch (link.random.nextInt(seed % 4 == 0 ? 2 : 3)) {
        case 0 -> link.source = link.newEnd(NodeId.SOURCE, 30, 2000);
        case 1 -> link.destination = link.newEnd(NodeId.DESTINATION, 30, 2000);
        default -> link.restartRelay(1);
      }
      link.run(link.random.nextDouble(0.05, 1));
    }
    link.run(4);
    link.source.port().allow(20);
    link.destination.port().allow(20);
    assertTrue(link.runUntil(() -> isThrough(link), 60));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDirectionMayBeCutForFiveSeconds(boolean forward) throws IOException {
    PaperLink link = new PaperLink(1, KEY);
    PaperLink.Channel fading = link.blockFading(25);
    NodeId deaf = forward ? NodeId.DESTINATION : NodeId.SOURCE;
    link.channel =
        (from, to, t) -> t > 1 && t < 6 && to.equals(deaf) ? -40 : fading.snrDb(from, to, t);
    link.source = link.newEnd(NodeId.SOURCE, 100_000, 1500);
    link.destination = link.newEnd(NodeId.DESTINATION, 100_000, 1500);
    link.run(5.9);
    assertFalse(link.source.machine().isConnected(link.now));
    long taken = link.source.port().sent() + link.destination.port().sent();
    long arrived = link.source.port().received + link.destination.port().received;
    assertTrue(taken - arrived < 400, "the link took " + (taken - arrived) + " packets blindly");
    link.run(1.1);
    long before = link.source.port().bytes + link.destination.port().bytes;
    link.run(1);
    long bits = 8 * (link.source.port().bytes + link.destination.port().bytes - before);
    assertTrue(bits > 1.5e6, bits + " b/s a second after the outage");
    assertEquals(0, link.destination.port().restarts);
  }

  @ParameterizedTest
  @CsvSource({
    "link.relays=2, 5", "link.relays=0, 8", "link.relays=4, 15", "link.scheme=stfbc, 30",
    "node.relay2.skew=3ms, 20", "schedule.lead=200ms, 20", "link.frame_bytes=256, 12",
        "link.mode=0, 12"
  })
  void noTwoNodesSpeakAtOnceAndNoneIsLate(String setting, double snrDb) throws IOException {
    PaperLink link = new PaperLink(2, setting);
    link.channel = link.blockFading(snrDb);
    for (int round = 0; round < 12; round++) {
      link.source.port().allow(1 + link.random.nextInt(1 << link.random.nextInt(11)));
      link.destination.port().allow(1 + link.random.nextInt(1 << link.random.nextInt(11)));
      link.run(0.3);
    }
    assertTrue(link.runUntil(() -> isThrough(link), 30));
  }

  @Test
  void theAirTimeFollowsTheTraffic() throws IOException {
    long[][] packets = {{1_000_000, 0}, {0, 1_000_000}, {1_000_000, 1_000_000}};
    double[][] bps = new double[3][];
    for (int n = 0; n < 3; n++) {
      PaperLink link = new PaperLink(3);
      link.source = link.newEnd(NodeId.SOURCE, packets[n][0], 1500);
      link.destination = link.newEnd(NodeId.DESTINATION, packets[n][1], 1500);
      link.run(4);
      bps[n] = new double[] {2.0 * link.destination.port().bytes, 2.0 * link.source.port().bytes};
    }
    String all = Arrays.deepToString(bps);
    assertTrue(bps[0][0] > 2e6 && bps[1][1] > 0.85 * bps[0][0], all);
    assertTrue(Math.min(bps[2][0], bps[2][1]) > 0.4 * bps[0][0], all);
  }

  @Test
  void aSmallPacketIsAnsweredWithinATenthOfASecond() throws IOException {
    PaperLink link = new PaperLink(4, KEY);
    link.channel = link.blockFading(25);
    link.run(2);
    double[] seconds = new double[21];
    for (int n = 0; n < seconds.length; n++) {
      long count = n + 1L;
      double start = link.seconds();
      link.source.port().allow(1);
      assertTrue(link.runUntil(() -> link.destination.port().received == count, 1));
      link.destination.port().allow(1);
      assertTrue(link.runUntil(() -> link.source.port().received == count, 1));
      seconds[n] = link.seconds() - start;
      link.run(link.random.nextDouble(0.1, 0.2));
    }
    Arrays.sort(seconds);

    assertTrue(seconds[10] < 0.09, "the median is " + seconds[10] + " s of the stream");
  }

  @Test
  void aPortWithoutRoomStopsTheSenderAndLosesNothing() throws IOException {
    PaperLink link = new PaperLink(5);
    link.source = link.newEnd(NodeId.SOURCE, 2000, 3000);
    link.destination = link.newEnd(NodeId.DESTINATION, 1, 100);
    link.destination.port().blocked = true;
    link.run(12);
    assertEquals(Ring.BYTES / 1500.0, (double) link.source.port().sent(), 120);
    link.destination.port().blocked = false;
    assertTrue(link.runUntil(() -> isThrough(link), 10));
  }

  @Test
  void recordedAndChangedFramesAreDroppedAndCounted() throws IOException {
    PaperLink link = new PaperLink(6, KEY);
    link.source = link.newEnd(NodeId.SOURCE, 50, 1500);
    link.destination = link.newEnd(NodeId.DESTINATION, 1, 100);
    assertTrue(link.runUntil(() -> isThrough(link), 5));
    link.run(0.5);
    Reading good = new Reading(true, true, 1, 100, List.of(20.0, 20.0));
    List<byte[]> frames = link.recording.subList(0, link.recording.size() - 8);
    for (byte[] frame : frames) {
      byte[] changed = frame.clone();
      changed[link.random.nextInt(frame.length)] ^= (byte) (1 << link.random.nextInt(8));
      for (byte[] bytes : List.of(frame, changed)) {
        assertFalse(link.destination.machine().hear(good, bytes, link.now, link.now));
        assertNull(link.relay(1).hear(bytes, WifiRate.MBPS_6, 20, link.now));
      }
    }
    assertEquals(frames.size(), link.destination.status().path("frames_forged").asInt());
    assertEquals(frames.size(), link.destination.status().path("frames_replayed").asInt());
    SourceMachine source = (SourceMachine) link.source.machine();
    List<byte[]> reports = link.recordedReports.subList(0, 20);
    reports.forEach(psdu -> source.hearReport(psdu, 20));
    source.hearReport(
        new Report(1, source.turnNumber(), 0, List.of())
            .toPsdu(new ReportSeal(Config.defaults().set("link.key=another secret altogether"))),
        20);
    assertEquals(21, link.source.status().path("reports_refused").asInt());

    // A new run has no memory of the stamps, and still takes nothing from the recording.
    link.destination = link.newEnd(NodeId.DESTINATION, 0, 100);
    for (byte[] frame : frames) {
      assertFalse(link.destination.machine().hear(good, frame, link.now, link.now));
    }
    assertEquals(0, link.destination.port().received);
  }
}
