package io.coopsdr.node.link.internal;

import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * What one end has of the other's stream.
 *
 * @param delivered the low 32 bits of the offset up to which the ports have taken it
 * @param heard bit n is set if frame {@code newest} − n has arrived
 */
record Ack(int delivered, int newest, BitSet heard) {
  static final int FIXED_BYTES = 7;
  static final int MOST_FRAMES = 256;

  boolean covers(int number) {
    int age = Route.age(number, newest);
    return age >= 0 && heard.get(age);
  }

  /** Frames keep their order on the air, so one that a later frame has overtaken is lost. */
  boolean hasPassed(int number) {
    return !heard.isEmpty() && Route.age(number, newest) > 0;
  }

  int bytes() {
    return FIXED_BYTES + (heard.length() + 7) / 8;
  }

  static Ack read(ByteBuffer in) {
    int delivered = in.getInt();
    int newest = in.getShort() & (Route.NUMBERS - 1);
    byte[] map = new byte[in.get() & 255];
    in.get(map);
    return new Ack(delivered, newest, BitSet.valueOf(map));
  }

  void write(ByteBuffer out) {
    byte[] map = heard.toByteArray();
    out.putInt(delivered).putShort((short) newest).put((byte) map.length).put(map);
  }
}
