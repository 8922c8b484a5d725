package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A port that sends numbered packets of many lengths, and checks those that it is given. */
final class Packets implements PacketPort {
  private final int run;
  private final int longestBytes;
  private long allowed;
  private long sent;
  private int peerRun = -1;
  private long expected = -1;
  private boolean mayJump;

  long received;
  long bytes;
  int restarts;
  boolean blocked;

  /** Takes anything, for a test in which nothing vouches for the data. */
  boolean trusting;

  /** For one run of a node, which sends this many packets. */
  Packets(int run, long packets, int longestBytes) {
    this.run = run;
    this.allowed = packets;
    this.longestBytes = longestBytes;
  }

  void allow(long more) {
    allowed += more;
  }

  long sent() {
    return sent;
  }

  /** Whether the last packet that came was the last that this port sent. */
  boolean hasAllOf(Packets sender) {
    return sender.sent == sender.allowed && peerRun == sender.run && expected == sender.sent;
  }

  private static byte[] packet(int run, long number, int longestBytes) {
    Random random = new Random(new SplittableRandom(1000 * number + run).nextLong());
    byte[] packet = new byte[16 + random.nextInt(longestBytes - 15)];
    random.nextBytes(packet);
    return ByteBuffer.wrap(packet).putInt(run).putLong(number).putInt(longestBytes).array();
  }

  @Override
  public Kind kind() {
    return Kind.IP;
  }

  @Override
  public byte @Nullable [] poll() {
    return sent < allowed ? packet(run, sent++, longestBytes) : null;
  }

  @Override
  public long backlogBytes() {
    return (allowed - sent) * longestBytes * 3 / 4;
  }

  @Override
  public void deliver(byte[] packet) {
    assertFalse(blocked, "a packet for a port without room");
    received++;
    bytes += packet.length;
    if (trusting) {
      return;
    }
    ByteBuffer in = ByteBuffer.wrap(packet);
    int from = in.getInt();
    long number = in.getLong();
    assertArrayEquals(packet(from, number, in.getInt()), packet);
    if (expected >= 0 && from == peerRun && !mayJump) {
      assertEquals(expected, number);
    } else if (from == peerRun) {
      assertTrue(number >= expected, "a packet came twice");
    } else {
      assertTrue(peerRun < 0 || mayJump, "another run's packet without notice");
    }
    mayJump = false;
    peerRun = from;
    expected = number + 1;
  }

  @Override
  public boolean hasRoom() {
    return !blocked;
  }

  @Override
  public void peerRestarted() {
    restarts++;
    mayJump = true;
  }

  @Override
  public long bytesDelivered() {
    return bytes;
  }
}
