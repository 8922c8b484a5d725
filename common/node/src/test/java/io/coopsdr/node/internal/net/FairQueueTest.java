package io.coopsdr.node.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FairQueueTest {
  private final FairQueue queue = new FairQueue();

  /** A TCP packet over IPv4 whose source port names its flow. */
  private static byte[] packet(int port, int bytes, int number) {
    return ByteBuffer.allocate(bytes)
        .put(0, (byte) 0x45)
        .put(9, (byte) 6)
        .putShort(20, (short) port)
        .putInt(24, number)
        .array();
  }

  private static int portOf(byte[] packet) {
    return ByteBuffer.wrap(packet).getShort(20);
  }

  private static int numberOf(byte[] packet) {
    return ByteBuffer.wrap(packet).getInt(24);
  }

  /** What Linux sends: 32 bytes of TCP header, of which the last 12 are the timestamp option. */
  private static byte[] ack(int port, int acknowledged) {
    return ByteBuffer.wrap(packet(port, 52, 0))
        .putInt(28, acknowledged)
        .putShort(32, (short) 0x8010)
        .putInt(40, 0x0101080a)
        .array();
  }

  private int packetsLeftOf(byte[]... packets) {
    int left = 0;
    for (byte[] packet : packets) {
      queue.add(packet, 0);
    }
    while (queue.poll(0) != null) {
      left++;
    }
    assertThat(queue.bytes()).isZero();
    return left;
  }

  @Test
  void onlyAPlainAcknowledgementGivesWayToALaterOne() {
    byte[] newest = ack(1, Integer.MIN_VALUE + 5);
    queue.add(ack(1, Integer.MAX_VALUE), 0);
    queue.add(newest, 0);
    assertThat(queue.poll(0)).isSameAs(newest);
    assertThat(packetsLeftOf(ack(1, 7), ack(1, 7), ack(1, 7))).as("duplicates").isEqualTo(3);
    assertThat(packetsLeftOf(ack(1, 7), ack(1022, 8))).as("one queue, two flows").isEqualTo(2);
    byte[] fin = ByteBuffer.wrap(ack(1, 8)).put(33, (byte) 0x11).array();
    byte[] congestion = ByteBuffer.wrap(ack(1, 8)).put(33, (byte) 0x50).array();
    byte[] selective = ByteBuffer.wrap(ack(1, 8)).put(42, (byte) 5).array();
    byte[] data = ByteBuffer.wrap(ack(1, 8)).put(32, (byte) 0x50).array();
    for (byte[] kept : new byte[][] {fin, congestion, selective, data}) {
      assertThat(packetsLeftOf(ack(1, 7), kept, ack(1, 9))).isEqualTo(3);
    }
  }

  @Test
  void aKeystrokePassesADownloadThatOverflows() {
    for (int n = 0; n < 500; n++) {
      queue.add(packet(1, 1500, n), 0);
    }
    queue.poll(0);
    queue.add(packet(2, 80, 0), 0);
    queue.add(packet(1, 1500, 500), 0);
    assertThat(portOf(queue.poll(0))).isEqualTo(2);
    assertThat(queue.bytes()).isLessThanOrEqualTo(FairQueue.LIMIT_BYTES);
    assertThat(queue.dropped() + queue.bytes() / 1500).isEqualTo(500);
  }

  @Test
  void flowsGetEqualBytesAndKeepTheirOrder() {
    for (int n = 0; n < 400; n++) {
      queue.add(packet(0, 100, n), 0);
      if (n < 40) {
        queue.add(packet(1, 1500, n), 0);
      }
    }
    int[] bytes = new int[2];
    int[] count = new int[2];
    while (bytes[0] < 30_000) {
      byte[] packet = queue.poll(0);
      assertThat(numberOf(packet)).isEqualTo(count[portOf(packet)]++);
      bytes[portOf(packet)] += packet.length;
    }
    assertThat(bytes[1]).isCloseTo(bytes[0], within(1500));
  }

  /** A Reno sender on a link of 1.5 Mb/s with a round trip of 80 ms. */
  @Test
  void aWindowedSenderFillsTheLinkWithAShortQueue() {
    double packetSeconds = 0.008;
    int steps = 10_000;
    Queue<int[]> acknowledgements = new ArrayDeque<>();
    double[] sentSeconds = new double[2 * steps];
    double window = 10;
    double waitedSeconds = 0;
    int sent = 0;
    int acknowledged = 0;
    int recovery = 0;
    int carried = 0;
    for (int step = 0; step < steps; step++) {
      double now = step * packetSeconds;
      if (!acknowledgements.isEmpty() && acknowledgements.element()[0] <= step) {
        int number = acknowledgements.remove()[1];
        if (number > acknowledged && number >= recovery) {
          window /= 2;
          recovery = sent;
        }
        window += 1 / window;
        acknowledged = number + 1;
      }
      for (; sent - acknowledged < window; sent++) {
        sentSeconds[sent] = now;
        queue.add(packet(1, 1500, sent), now);
      }
      byte[] packet = queue.poll(now);
      if (packet != null) {
        carried++;
        waitedSeconds += now - sentSeconds[numberOf(packet)];
        acknowledgements.add(new int[] {step + 10, numberOf(packet)});
      }
    }
    assertThat(carried).isGreaterThan(steps * 95 / 100);
    assertThat(waitedSeconds / carried).isLessThan(FairQueue.TARGET_SECONDS);
  }

  @Test
  void whatWaitedOutAnOutageIsDropped() {
    queue.add(packet(1, 100, 0), 0);
    queue.add(packet(1, 100, 1), 4.5);
    assertThat(numberOf(queue.poll(5))).isEqualTo(1);
    assertThat(queue.dropped()).isEqualTo(1);
  }

  @Test
  void portsTellFlowsApartExceptInFragments() {
    byte[] one = ByteBuffer.allocate(60).put(0, (byte) 0x60).put(6, (byte) 17).array();
    assertThat(FlowId.of(one))
        .isNotEqualTo(FlowId.of(ByteBuffer.wrap(one.clone()).put(41, (byte) 1).array()))
        .isEqualTo(FlowId.of(ByteBuffer.wrap(one.clone()).put(50, (byte) 1).array()));
    byte[] first = ByteBuffer.wrap(packet(1, 100, 0)).put(6, (byte) 0x20).array();
    byte[] last = ByteBuffer.wrap(packet(2, 100, 0)).put(7, (byte) 10).array();
    assertThat(FlowId.of(first)).isEqualTo(FlowId.of(last));
  }

  @Test
  void anyBytesAreCarriedOrCounted() {
    Random random = new Random(1);
    int carried = 0;
    for (int n = 0; n < 20_000; n++) {
      byte[] packet = new byte[random.nextInt(70)];
      random.nextBytes(packet);
      queue.add(packet, 0);
    }
    while (queue.poll(0) != null) {
      carried++;
    }
    assertThat(carried + queue.dropped()).isEqualTo(20_000);
    assertThat(queue.bytes()).isZero();
  }
}
