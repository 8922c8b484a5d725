package io.coopsdr.node.link.internal;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * What the destination tells the source for its plans.
 *
 * @param backlogBytes what it has yet to send
 * @param lateBursts how often it has missed a slot, modulo 256
 * @param firstHopsDb where a relay is selected, each one's SNR from the source; otherwise empty
 * @param secondHopsDb the same towards the destination
 */
record Feedback(
    int backlogBytes,
    int lateBursts,
    List<Reading> readings,
    List<Double> firstHopsDb,
    List<Double> secondHopsDb) {
  static int mostBytes(int relays) {
    return 6 + Reading.listBytes(Math.max(1, relays)) + 2 * relays;
  }

  static Feedback read(ByteBuffer in, int relays) {
    int backlogBytes = Math.max(0, in.getInt());
    int lateBursts = in.get() & 255;
    List<Reading> readings = Reading.readAll(in, Math.max(1, relays));
    int sounded = in.get() == 0 ? 0 : relays;
    return new Feedback(
        backlogBytes,
        lateBursts,
        readings,
        Reading.readDb(in, sounded),
        Reading.readDb(in, sounded));
  }

  void write(ByteBuffer out) {
    Reading.writeAll(readings, out.putInt(backlogBytes).put((byte) lateBursts));
    out.put((byte) (firstHopsDb.isEmpty() ? 0 : 1));
    Reading.writeDb(firstHopsDb, out);
    Reading.writeDb(secondHopsDb, out);
  }
}
