package io.coopsdr.node.internal.net;

import java.nio.ByteBuffer;

/** What tells one conversation's IP packets from another's: protocol, addresses and ports. */
record FlowId(int protocol, ByteBuffer addresses, int ports) {
  private static final FlowId NOT_IP = new FlowId(-1, ByteBuffer.allocate(0), 0);
  private static final int IPV4_HEADER_BYTES = 20;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int SCTP = 132;

  /** Fragments have no ports here, not even the first, so that they stay in order. */
  static FlowId of(byte[] packet) {
    int version = packet.length == 0 ? 0 : packet[0] >> 4 & 15;
    if (version == 4 && packet.length >= IPV4_HEADER_BYTES) {
      boolean fragment = (ByteBuffer.wrap(packet).getShort(6) & 0x3fff) != 0;
      return of(packet, packet[9] & 255, 12, 8, fragment ? packet.length : 4 * (packet[0] & 15));
    } else if (version == 6 && packet.length >= IPV6_HEADER_BYTES) {
      return of(packet, packet[6] & 255, 8, 32, IPV6_HEADER_BYTES);
    }
    return NOT_IP;
  }

  private static FlowId of(
      byte[] packet, int protocol, int addressOffset, int addressBytes, int portOffset) {
    boolean hasPorts =
        (protocol == TCP || protocol == UDP || protocol == SCTP)
            && portOffset + Integer.BYTES <= packet.length;
    return new FlowId(
        protocol,
        ByteBuffer.allocate(addressBytes).put(packet, addressOffset, addressBytes).flip(),
        hasPorts ? ByteBuffer.wrap(packet).getInt(portOffset) : 0);
  }
}
