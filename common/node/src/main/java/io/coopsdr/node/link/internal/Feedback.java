package io.coopsdr.node.link.internal;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * What the destination tells the source for its plans.
 *
 * @param backlogBytes what it has yet to send
 * @param lateBursts how often it has missed a slot, modulo 256
 */
record Feedback(int backlogBytes, int lateBursts, List<Reading> readings) {
  static int mostBytes(int relays) {
    return 5 + Reading.listBytes(Math.max(1, relays));
  }

  static Feedback read(ByteBuffer in, int relays) {
    return new Feedback(
        Math.max(0, in.getInt()), in.get() & 255, Reading.readAll(in, Math.max(1, relays)));
  }

  void write(ByteBuffer out) {
    Reading.writeAll(readings, out.putInt(backlogBytes).put((byte) lateBursts));
  }
}
