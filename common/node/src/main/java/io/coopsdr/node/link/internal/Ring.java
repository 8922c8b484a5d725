package io.coopsdr.node.link.internal;

/** The part of a byte stream that may be under way, addressed by its offset in the stream. */
final class Ring {
  /** Several of the longest turns, which a radio that turns round slowly needs. */
  static final int BYTES = 1 << 21;

  private final byte[] bytes = new byte[BYTES];

  void write(long offset, byte[] from, int start, int count) {
    int at = (int) (offset % BYTES);
    int first = Math.min(count, BYTES - at);
    System.arraycopy(from, start, bytes, at, first);
    System.arraycopy(from, start + first, bytes, 0, count - first);
  }

  byte[] read(long offset, int count) {
    byte[] out = new byte[count];
    int at = (int) (offset % BYTES);
    int first = Math.min(count, BYTES - at);
    System.arraycopy(bytes, at, out, 0, first);
    System.arraycopy(bytes, 0, out, first, count - first);
    return out;
  }

  /** The offset with these low 32 bits that is nearest to a known one. */
  static long unwrap(int low, long near) {
    return near + (low - (int) near);
  }
}
