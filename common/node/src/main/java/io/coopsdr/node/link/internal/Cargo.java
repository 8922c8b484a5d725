package io.coopsdr.node.link.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of a frame that is alike in both directions.
 *
 * @param session the sender's, never 0
 * @param echo the other end's, as the sender last heard it, or 0
 * @param closing the sender has finished, and is about to leave the air
 */
record Cargo(int session, int echo, boolean closing, Ack ack, List<Cargo.Chunk> chunks) {
  static final int FIXED_BYTES = 9;
  static final int CHUNK_HEADER_BYTES = 6;

  /** A piece of the stream, at an offset with these low 32 bits. */
  @SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
  record Chunk(int offset, byte[] bytes) {}

  static Cargo read(ByteBuffer in) {
    int session = in.getInt();
    int echo = in.getInt();
    boolean closing = (in.get() & 1) != 0;
    Ack ack = Ack.read(in);
    List<Chunk> chunks = new ArrayList<>();
    while (in.hasRemaining()) {
      Chunk chunk = new Chunk(in.getInt(), new byte[in.getShort() & 0xffff]);
      in.get(chunk.bytes());
      chunks.add(chunk);
    }
    return new Cargo(session, echo, closing, ack, chunks);
  }

  void write(ByteBuffer out) {
    ack.write(out.putInt(session).putInt(echo).put((byte) (closing ? 1 : 0)));
    for (Chunk chunk : chunks) {
      out.putInt(chunk.offset()).putShort((short) chunk.bytes().length).put(chunk.bytes());
    }
  }
}
