package io.coopsdr.node.internal.net;

import java.nio.ByteBuffer;
import java.util.OptionalInt;

/**
 * Finds the TCP acknowledgements that a later one makes needless (RFC 3449, section 5.2.1). A
 * turn's segments arrive together, so their acknowledgements would crowd the few bytes of the way
 * back.
 */
final class TcpAcks {
  private static final int TCP = 6;
  private static final int IPV4_HEADER_BYTES = 20;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int TCP_HEADER_BYTES = 20;
  private static final int ACK_FLAG_ALONE = 0x010;

  /** Two fillers, then the timestamp option's kind and length. */
  private static final int TIMESTAMP_START = 0x0101080a;

  private static final int TIMESTAMP_BYTES = 12;

  private TcpAcks() {}

  /** A duplicate is never needless, since it tells of a loss. */
  static boolean supersedes(byte[] later, byte[] earlier) {
    OptionalInt newer = plainAck(later);
    OptionalInt older = plainAck(earlier);
    return newer.isPresent()
        && older.isPresent()
        && newer.getAsInt() - older.getAsInt() > 0
        && FlowId.of(later).equals(FlowId.of(earlier));
  }

  /** The number that a segment acknowledges, if it has no data, other flag or other option. */
  private static OptionalInt plainAck(byte[] packet) {
    int tcp = tcpOffset(packet);
    int tcpBytes = packet.length - tcp;
    if (tcp < 0 || tcpBytes < TCP_HEADER_BYTES) {
      return OptionalInt.empty();
    }
    ByteBuffer bytes = ByteBuffer.wrap(packet);
    boolean plain =
        tcpBytes == TCP_HEADER_BYTES
            || (tcpBytes == TCP_HEADER_BYTES + TIMESTAMP_BYTES
                && bytes.getInt(tcp + TCP_HEADER_BYTES) == TIMESTAMP_START);
    int wordsAndFlags = bytes.getShort(tcp + 12) & 0xffff;
    return plain && wordsAndFlags == ((tcpBytes / 4) << 12 | ACK_FLAG_ALONE)
        ? OptionalInt.of(bytes.getInt(tcp + 8))
        : OptionalInt.empty();
  }

  /** Where TCP starts in an unfragmented packet without IP options, or -1. */
  private static int tcpOffset(byte[] packet) {
    if (packet.length < IPV4_HEADER_BYTES) {
      return -1;
    } else if (packet[0] == 0x45) {
      boolean fragment = (ByteBuffer.wrap(packet).getShort(6) & 0x3fff) != 0;
      return packet[9] == TCP && !fragment ? IPV4_HEADER_BYTES : -1;
    }
    return packet[0] >> 4 == 6 && packet[6] == TCP ? IPV6_HEADER_BYTES : -1;
  }
}
