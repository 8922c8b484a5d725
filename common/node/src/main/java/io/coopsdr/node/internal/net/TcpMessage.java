package io.coopsdr.node.internal.net;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What one end tells the other of a TCP connection: a byte for the kind, its number, a body. */
record TcpMessage(Kind kind, int connection, ByteBuffer body) {
  static final int HEADER_BYTES = 5;

  private static final Kind[] KINDS = Kind.values();

  /** The order gives the number on the air. */
  enum Kind {
    /** The source has accepted a connection. */
    OPEN,
    DATA,
    /** The sender may be sent so many more bytes; the body is that count. */
    CREDIT,
    /** No more data will come in this direction. */
    FINISH,
    /** The connection has broken. */
    RESET,
    /** The destination could not make the connection. */
    REFUSED
  }

  static TcpMessage of(Kind kind, int connection) {
    return new TcpMessage(kind, connection, ByteBuffer.allocate(0));
  }

  /** The message in these bytes, or null if they are none. */
  static @Nullable TcpMessage parse(byte[] bytes) {
    if (bytes.length < HEADER_BYTES || bytes[0] < 0 || bytes[0] >= KINDS.length) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    TcpMessage message = new TcpMessage(KINDS[in.get()], in.getInt(), in.slice());
    return message.kind == Kind.CREDIT && in.remaining() != Integer.BYTES ? null : message;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the format.
  byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + body.remaining())
        .put((byte) kind.ordinal())
        .putInt(connection)
        .put(body.duplicate())
        .array();
  }
}
