package io.coopsdr.node.link.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sending half of selective repeat. The ports' packets form one stream of bytes, so what was
 * lost in a long frame can go again in short ones.
 */
final class Outbox {
  /** A packet's kind and length go before it. */
  static final int PACKET_HEADER_BYTES = 4;

  private final List<PacketPort> ports;
  private final long[] servedBytes;
  private final Ring ring = new Ring();
  private final Ranges lost = new Ranges();
  private final Deque<Sent> underWay = new ArrayDeque<>();
  private long written;
  private long sent;
  private long delivered;

  private record Sent(int number, int turn, List<Ranges.Range> ranges) {}

  /** The frames with data that an acknowledgement has settled. */
  record Outcome(int arrived, int lost) {}

  Outbox(List<PacketPort> ports) {
    this.ports = ports;
    servedBytes = new long[ports.size()];
  }

  /** The bytes that could be sent now. */
  long backlogBytes() {
    long waiting = 0;
    for (PacketPort port : ports) {
      long bytes = port.backlogBytes();
      // An allowance for the packets' headers.
      waiting += bytes == 0 ? 0 : bytes + bytes / 32 + 2 * PACKET_HEADER_BYTES;
    }
    return lost.size() + written - sent + Math.max(0, Math.min(waiting, freeBytes()));
  }

  private long freeBytes() {
    return Ring.BYTES - PacketPort.MAX_PACKET_BYTES - PACKET_HEADER_BYTES - (written - delivered);
  }

  /** Fills a frame's room, first with what was lost. */
  List<Cargo.Chunk> fill(int number, int turn, int roomBytes) throws IOException {
    List<Cargo.Chunk> chunks = new ArrayList<>();
    List<Ranges.Range> ranges = new ArrayList<>();
    for (int room = roomBytes - Cargo.CHUNK_HEADER_BYTES; room > 0; ) {
      Ranges.Range next = take(room);
      int count = (int) (next.end() - next.start());
      if (count == 0) {
        break;
      }
      ranges.add(next);
      chunks.add(new Cargo.Chunk((int) next.start(), ring.read(next.start(), count)));
      room -= count + Cargo.CHUNK_HEADER_BYTES;
    }
    if (!ranges.isEmpty()) {
      underWay.add(new Sent(number, turn, ranges));
    }
    return chunks;
  }

  private Ranges.Range take(int most) throws IOException {
    Ranges.Range again = lost.first();
    if (again != null) {
      long end = Math.min(again.end(), again.start() + most);
      lost.removeBefore(end);
      return new Ranges.Range(again.start(), end);
    }
    boolean more = true;
    while (more && written - sent < most && freeBytes() > 0) {
      more = pull();
    }
    long start = sent;
    sent = Math.min(written, sent + most);
    return new Ranges.Range(start, sent);
  }

  /** Takes a packet from the port that has had the least, so that a file cannot starve a shell. */
  private boolean pull() throws IOException {
    List<Integer> order =
        IntStream.range(0, ports.size())
            .boxed()
            .sorted(Comparator.comparingLong(n -> servedBytes[n]))
            .toList();
    for (int n : order) {
      byte[] packet = ports.get(n).poll();
      if (packet != null) {
        // An idle port saves nothing up.
        Arrays.setAll(servedBytes, other -> Math.max(servedBytes[other], servedBytes[n]));
        servedBytes[n] += packet.length + PACKET_HEADER_BYTES;
        append(ports.get(n).kind(), packet);
        return true;
      }
    }
    return false;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the format.
  private void append(PacketPort.Kind kind, byte[] packet) {
    byte[] header =
        ByteBuffer.allocate(PACKET_HEADER_BYTES)
            .putInt(kind.ordinal() << 24 | packet.length)
            .array();
    ring.write(written, header, 0, header.length);
    ring.write(written + header.length, packet, 0, packet.length);
    written += header.length + packet.length;
  }

  /** Takes an acknowledgement whose sender had heard all that it would of turns up to this one. */
  Outcome acknowledge(Ack ack, int settledTurn) {
    long offset = Ring.unwrap(ack.delivered(), delivered);
    if (offset > sent) {
      return new Outcome(0, 0);
    }
    delivered = Math.max(delivered, offset);
    int arrived = 0;
    int missed = 0;
    for (Iterator<Sent> each = underWay.iterator(); each.hasNext(); ) {
      Sent frame = each.next();
      if (ack.covers(frame.number())
          || frame.ranges().stream().allMatch(range -> range.end() <= delivered)) {
        arrived++;
        each.remove();
      } else if (ack.hasPassed(frame.number()) || frame.turn() - settledTurn <= 0) {
        missed++;
        frame.ranges().forEach(range -> lost.add(range.start(), range.end()));
        each.remove();
      }
    }
    lost.removeBefore(delivered);
    return new Outcome(arrived, missed);
  }
}
