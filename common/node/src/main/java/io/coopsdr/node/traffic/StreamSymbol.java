package io.coopsdr.node.traffic;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * The body of a frame of a pipe or of datagrams: a segment of the messages, or a repair symbol.
 *
 * @param firstSegment the number of the block's first segment, which also names the block
 * @param dataSymbols the segments in the block; 0 in a segment, which goes out before that is known
 */
@SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
record StreamSymbol(int firstSegment, int index, int dataSymbols, byte[] bytes) {
  static final int HEADER_BYTES = 6;

  /** A segment starts with its count of bytes and the place where its first message begins. */
  static final int SEGMENT_HEADER_BYTES = 4;

  /** That place, in a segment where no message begins. */
  static final int NO_MESSAGE_START = 0xffff;

  static Optional<StreamSymbol> parse(byte[] body) {
    if (body.length < HEADER_BYTES || (body[5] & 255) > ErasureCode.MAX_SYMBOLS) {
      return Optional.empty();
    }
    byte[] bytes = Arrays.copyOfRange(body, HEADER_BYTES, body.length);
    return Optional.of(
        new StreamSymbol(ByteBuffer.wrap(body).getInt(), body[4] & 255, body[5] & 255, bytes));
  }

  byte[] toBody() {
    return ByteBuffer.allocate(HEADER_BYTES + bytes.length)
        .putInt(firstSegment)
        .put((byte) index)
        .put((byte) dataSymbols)
        .put(bytes)
        .array();
  }
}
