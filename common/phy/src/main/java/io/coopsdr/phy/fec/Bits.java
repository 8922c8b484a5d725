package io.coopsdr.phy.fec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Converts between packed values and bits held one to a byte, least significant bit first. */
public final class Bits {
  /** Eight bytes of an array as one long, the first byte lowest. */
  static final VarHandle EIGHT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final long LOW_BITS = 0x0101010101010101L;

  private Bits() {}

  /** Writes the 8 · byteCount bits of the bytes. */
  public static void unpack(byte[] bytes, int offset, int byteCount, byte[] bits, int bitOffset) {
    for (int n = 0; n < byteCount; n++) {
      EIGHT.set(bits, bitOffset + 8 * n, spread(bytes[offset + n] & 0xff));
    }
  }

  /** Packs 8 · byteCount bits into bytes. */
  public static void pack(byte[] bits, int bitOffset, byte[] bytes, int offset, int byteCount) {
    for (int n = 0; n < byteCount; n++) {
      bytes[offset + n] = (byte) collect((long) EIGHT.get(bits, bitOffset + 8 * n));
    }
  }

  /** Writes the low {@code width} bits of a value. */
  public static void write(long value, int width, byte[] bits, int offset) {
    for (int n = 0; n < width; n++) {
      bits[offset + n] = (byte) (value >>> n & 1);
    }
  }

  /** Reads a value of {@code width} bits, at most 64. */
  public static long read(byte[] bits, int offset, int width) {
    long value = 0;
    for (int n = 0; n < width; n++) {
      value |= (bits[offset + n] & 1L) << n;
    }
    return value;
  }

  /**
   * Moves bit k of an octet to byte k. Bit 7 goes apart, since its copies would overlap bit 0's.
   */
  static long spread(int octet) {
    return ((octet & 0x7f) * 0x0002040810204081L & LOW_BITS) | (long) (octet >> 7) << 56;
  }

  /** The reverse of {@link #spread}. */
  static int collect(long eight) {
    return (int) (((eight & LOW_BITS) * 0x0102040810204080L) >>> 56);
  }
}
