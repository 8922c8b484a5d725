package io.coopsdr.node.link.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** The receiving half of selective repeat: it puts the stream together and cuts it into packets. */
final class Inbox {
  /** A frame is acknowledged for this many turns, so that lost acknowledgements cost nothing. */
  private static final int REMEMBERED_TURNS = 12;

  private final List<PacketPort> ports;
  private final Ring ring = new Ring();
  private final Ranges present = new Ranges();
  private final Deque<Route> heard = new ArrayDeque<>();
  private long delivered;

  Inbox(List<PacketPort> ports) {
    this.ports = ports;
  }

  void take(Route route, List<Cargo.Chunk> chunks) {
    for (Cargo.Chunk chunk : chunks) {
      long start = Ring.unwrap(chunk.offset(), delivered);
      long from = Math.max(start, delivered);
      long end = start + chunk.bytes().length;
      if (end > delivered + Ring.BYTES) {
        return;
      } else if (from < end) {
        ring.write(from, chunk.bytes(), (int) (from - start), (int) (end - from));
        present.add(from, end);
      }
    }
    if (heard.size() == Ack.MOST_FRAMES) {
      heard.removeFirst();
    }
    heard.add(route);
  }

  /** Hands whole packets to the ports while all have room. False if the stream makes no sense. */
  @SuppressWarnings("EnumOrdinal") // The order is the format.
  boolean deliver() throws IOException {
    while (has(Outbox.PACKET_HEADER_BYTES) && ports.stream().allMatch(PacketPort::hasRoom)) {
      int header = ByteBuffer.wrap(ring.read(delivered, Outbox.PACKET_HEADER_BYTES)).getInt();
      int length = header & 0xff_ffff;
      if (length > PacketPort.MAX_PACKET_BYTES) {
        return false;
      } else if (!has(Outbox.PACKET_HEADER_BYTES + length)) {
        break;
      }
      byte[] packet = ring.read(delivered + Outbox.PACKET_HEADER_BYTES, length);
      delivered += Outbox.PACKET_HEADER_BYTES + length;
      present.removeBefore(delivered);
      for (PacketPort port : ports) {
        if (port.kind().ordinal() == header >>> 24) {
          port.deliver(packet);
        }
      }
    }
    return true;
  }

  private boolean has(int bytes) {
    return present.contains(delivered) && present.edgeAfter(delivered) >= delivered + bytes;
  }

  Ack ack(int turn) {
    heard.removeIf(route -> Math.abs((long) (turn - route.turn())) > REMEMBERED_TURNS);
    int newest = heard.isEmpty() ? 0 : heard.getLast().number();
    BitSet map = new BitSet();
    for (Route route : heard) {
      int age = Route.age(route.number(), newest);
      if (age >= 0 && age < Ack.MOST_FRAMES) {
        map.set(age);
      }
    }
    return new Ack((int) delivered, newest, map);
  }
}
