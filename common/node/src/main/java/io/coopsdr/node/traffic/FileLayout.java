package io.coopsdr.node.traffic;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;

/**
 * How a file is cut into blocks of symbols. What is coded is the content, then its SHA-256, then
 * its name, padded with zeros to whole symbols. Every frame states the layout, so that any frames
 * will do.
 */
record FileLayout(long contentBytes, int nameBytes, int symbolBytes) {
  static final int HEADER_BYTES = 14;
  static final int DIGEST_BYTES = 32;
  static final int MAX_NAME_BYTES = 255;

  /** 2^17 full blocks, whose bookkeeping fits a small heap. */
  static final long MAX_SYMBOLS = 1 << 24;

  /** One frame's body. */
  @SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
  record Symbol(FileLayout layout, int block, int index, byte[] bytes) {
    /** The symbol in a body, unless its fields contradict each other. */
    static Optional<Symbol> parse(byte[] body) {
      if (body.length <= HEADER_BYTES) {
        return Optional.empty();
      }
      ByteBuffer in = ByteBuffer.wrap(body);
      byte[] bytes = new byte[body.length - HEADER_BYTES];
      FileLayout layout = new FileLayout(in.getLong(), in.get() & 255, bytes.length);
      int block = in.getInt();
      int index = in.get() & 255;
      in.get(bytes);
      boolean valid =
          layout.fits()
              && block >= 0
              && block < layout.blocks()
              && (index >= ErasureCode.MAX_SYMBOLS || index < layout.dataSymbols(block));
      return valid ? Optional.of(new Symbol(layout, block, index, bytes)) : Optional.empty();
    }

    byte[] toBody() {
      return ByteBuffer.allocate(HEADER_BYTES + bytes.length)
          .putLong(layout.contentBytes)
          .put((byte) layout.nameBytes)
          .putInt(block)
          .put((byte) index)
          .put(bytes)
          .array();
    }
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  long maxContentBytes() {
    return MAX_SYMBOLS * symbolBytes - DIGEST_BYTES - nameBytes;
  }

  boolean fits() {
    return contentBytes >= 0 && contentBytes <= maxContentBytes();
  }

  long symbols() {
    return (contentBytes + DIGEST_BYTES + nameBytes + symbolBytes - 1) / symbolBytes;
  }

  int blocks() {
    return (int) ((symbols() + ErasureCode.MAX_SYMBOLS - 1) / ErasureCode.MAX_SYMBOLS);
  }

  /** The symbols are shared out evenly, so that no block is much weaker than the rest. */
  private long firstSymbol(int block) {
    return block * symbols() / blocks();
  }

  int dataSymbols(int block) {
    return (int) (firstSymbol(block + 1) - firstSymbol(block));
  }

  /** Where a block's data symbol lies in the coded bytes. */
  long offset(int block, int index) {
    return (firstSymbol(block) + index) * symbolBytes;
  }

  /** How many of a data symbol's bytes are content. */
  int contentIn(int block, int index) {
    return (int) Math.max(0, Math.min(symbolBytes, contentBytes - offset(block, index)));
  }
}
