package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever passes a CRC may reach the parsers, on a link without a key. */
class FrameFuzzTest {
  private static byte[] mutant(List<byte[]> originals, SplittableRandom random) {
    byte[] original = originals.get(random.nextInt(originals.size()));
    int length = random.nextInt(4) == 0 ? random.nextInt(original.length + 40) : original.length;
    byte[] bytes = Arrays.copyOf(original, Math.min(length, MacFrame.MAX_BODY_BYTES));
    for (int n = random.nextInt(5); n > 0 && bytes.length > 0; n--) {
      int[] values = {0, 0x7f, 0x80, 0xff, random.nextInt(256), random.nextInt(16)};
      bytes[random.nextInt(Math.min(bytes.length, 90))] =
          (byte) values[random.nextInt(values.length)];
    }
    return bytes;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void noFrameBreaksANodeOrSilencesItForLong(int relays) throws IOException {
    PaperLink link = new PaperLink(relays, "link.relays=" + relays);
    link.forbidsOverlap = false;
    link.source = link.newEnd(NodeId.SOURCE, 40, 300);
    link.destination = link.newEnd(NodeId.DESTINATION, 40, 300);
    link.source.port().trusting = true;
    link.destination.port().trusting = true;
    link.run(2);
    List<Double> snrDb = Collections.nCopies(Math.max(1, relays), 20.0);
    for (int n = 0; n < 20_000; n++) {
      byte[] bytes = mutant(link.recording, link.random);
      link.source
          .machine()
          .hear(new Reading(false, true, 1, 100, snrDb), bytes, link.now, link.now);
      link.destination
          .machine()
          .hear(new Reading(true, true, 1, 100, snrDb), bytes, link.now, link.now);
      if (relays > 0) {
        var unused = link.relay(1).hear(bytes, WifiRate.MBPS_6, 20, link.now);
        link.relay(2).miss(WifiRate.MBPS_54, bytes, 5);
        ((SourceMachine) link.source.machine())
            .hearReport(mutant(link.recordedReports, link.random), 20);
      }
      if (n % 20 == 0) {
        link.run(0.002);
      }
    }
    link.source = link.newEnd(NodeId.SOURCE, 0, 300);
    link.run(35);
    link.source.port().allow(10);
    long before = link.destination.port().received;
    assertTrue(link.runUntil(() -> link.destination.port().received == before + 10, 5));
  }

  @Test
  void whatIsParsedIsWrittenAlike() throws IOException {
    PaperLink link = new PaperLink(1);
    link.source.port().allow(100);
    link.run(1);
    for (byte[] bytes : link.recording) {
      assertArrayEquals(bytes, Objects.requireNonNull(Frame.parse(bytes, 2)).toBytes());
    }
  }

  /** The bytes are written from the tables of docs/link-layer.md. */
  @Test
  void aFrameIsAsTheManualSpecifiesIt() {
    String route = "20 0007 00000009 0b 03 0000c350 00011170 00004e20";
    String grant = "000186a0 01 18 06 00c8 03 00007530 00006590 00000bb8 000055f0";
    String cargo = "00000011 00000021 00 00000400 0005 01 05 00000800 0002 6869";
    Frame frame = Frame.parse(HexFormat.of().parseHex((route + grant + cargo).replace(" ", "")), 2);
    assertNotNull(frame);
    assertEquals(new Route(true, 7, 9, 11, 3, 50_000, 70_000, 20_000), frame.route());
    assertEquals(
        new Grant(
            100_000, 1, new Setting(WifiRate.MBPS_24, 6, 200, 3), 30_000, 26_000, 3000, 22_000),
        frame.grant());
    Ack ack = frame.cargo().ack();
    assertEquals(List.of(3, 5), IntStream.range(0, 9).filter(ack::covers).boxed().toList());
    assertEquals(2048, frame.cargo().chunks().get(0).offset());
    assertArrayEquals(new byte[] {'h', 'i'}, frame.cargo().chunks().get(0).bytes());
  }
}
