package io.coopsdr.node.link;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What the source puts in a phase I frame and the relays repeat in phase II.
 *
 * @param session drawn anew at each start of the source, so that a restart is not a duplicate
 * @param sequence counts the session's frames from 0 and wraps at 2^32
 */
@SuppressWarnings("ArrayRecordComponent") // The body is handed over, not shared.
public record LinkFrame(Type type, int session, int sequence, byte[] body) {
  public static final int HEADER_BYTES = 9;

  private static final int VERSION = 1;
  private static final Type[] TYPES = Type.values();

  /**
   * What the body holds. The order gives the number on the air, so new types go last. A {@link
   * Beacon} has 8.
   */
  public enum Type {
    PATTERN,
    FILE,
    STREAM,
    DATAGRAMS,
    /** Sent once a second while there is no traffic. */
    IDLE,
    /** The session is over. It is sent several times under one sequence number. */
    END;

    /** Whether frames of this type count as sent and delivered. */
    public boolean isTraffic() {
      return this != IDLE && this != END;
    }
  }

  /** The frame in these bytes, unless they are too few or of another version or type. */
  public static Optional<LinkFrame> parse(byte[] bytes) {
    if (bytes.length < HEADER_BYTES
        || bytes[0] >> 4 != VERSION
        || (bytes[0] & 15) >= TYPES.length) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    byte[] body = new byte[bytes.length - HEADER_BYTES];
    in.get(HEADER_BYTES, body);
    return Optional.of(new LinkFrame(TYPES[bytes[0] & 15], in.getInt(1), in.getInt(5), body));
  }

  @SuppressWarnings("EnumOrdinal") // The order is the format.
  public byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put((byte) (VERSION << 4 | type.ordinal()))
        .putInt(session)
        .putInt(sequence)
        .put(body)
        .array();
  }

  /** The low 16 bits of the sequence number, which the phase II header carries. */
  public int airSequence() {
    return sequence & 0xffff;
  }
}
