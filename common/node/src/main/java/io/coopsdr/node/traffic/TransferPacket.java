package io.coopsdr.node.traffic;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a packet of a two-way transfer holds. Its first byte is its place in this list. */
enum TransferPacket {
  /** Starts a file: its length in 8 bytes, and its name. */
  FILE,
  PIPE,
  DATA,
  DATAGRAM,
  /** A piece of the test pattern, after its number in 4 bytes. */
  PATTERN,
  /** With the SHA-256 of all data. */
  END,
  /** From the destination: everything has been written. */
  DONE,
  /** From the destination, with its reason. */
  REFUSED;

  @SuppressWarnings("EnumOrdinal") // The order is the format.
  byte[] with(byte[] body) {
    return ByteBuffer.allocate(1 + body.length).put((byte) ordinal()).put(body).array();
  }

  /** The type of a packet, or null if this release has none such. */
  static @Nullable TransferPacket of(byte[] packet) {
    TransferPacket[] all = values();
    return packet.length > 0 && packet[0] >= 0 && packet[0] < all.length ? all[packet[0]] : null;
  }

  static byte[] body(byte[] packet) {
    return Arrays.copyOfRange(packet, 1, packet.length);
  }
}
