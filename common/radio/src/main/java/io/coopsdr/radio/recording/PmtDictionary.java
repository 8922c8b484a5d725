package io.coopsdr.radio.recording;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a dictionary in the big-endian form in which GNU Radio serialises its polymorphic types.
 * Each value is given as the numbers in it, so a time is two, true is 1, and a text is none.
 */
final class PmtDictionary {
  private static final int TRUE = 0;
  private static final int FALSE = 1;
  private static final int SYMBOL = 2;
  private static final int INT32 = 3;
  private static final int DOUBLE = 4;
  private static final int COMPLEX = 5;
  private static final int NULL = 6;
  private static final int PAIR = 7;
  private static final int VECTOR = 8;
  private static final int DICTIONARY = 9;
  private static final int UNIFORM_VECTOR = 10;
  private static final int UINT64 = 11;
  private static final int TUPLE = 12;
  private static final int INT64 = 13;

  /** The bytes in an element of each kind of uniform vector, from u8 to c64. */
  private static final List<Integer> UNIFORM_BYTES = List.of(1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16);

  private static final int MAX_DEPTH = 32;

  private PmtDictionary() {}

  /** The entries that come before the dictionary's end, or before anything that is not one. */
  static Map<String, List<Double>> read(ByteBuffer bytes) {
    Map<String, List<Double>> entries = new HashMap<>();
    try {
      // Before release 3.9 a dictionary was a plain list of pairs.
      while (isPair(bytes.get()) && startsEntry(bytes)) {
        byte[] key = new byte[bytes.getChar()];
        bytes.get(key);
        List<Double> numbers = new ArrayList<>();
        readValue(bytes, numbers, 0);
        entries.putIfAbsent(new String(key, StandardCharsets.ISO_8859_1), numbers);
      }
    } catch (BufferUnderflowException | IllegalArgumentException damaged) {
      return entries; // The caller names what it misses.
    }
    return entries;
  }

  private static boolean startsEntry(ByteBuffer bytes) {
    return isPair(bytes.get()) && bytes.get() == SYMBOL;
  }

  private static boolean isPair(int tag) {
    return tag == PAIR || tag == DICTIONARY;
  }

  private static void readValue(ByteBuffer bytes, List<Double> numbers, int depth) {
    if (depth == MAX_DEPTH) {
      throw new IllegalArgumentException("nested too deep");
    }
    int tag = bytes.get();
    for (; isPair(tag); tag = bytes.get()) {
      readValue(bytes, numbers, depth + 1);
    }
    switch (tag) {
      case TRUE, FALSE -> numbers.add(tag == TRUE ? 1.0 : 0.0);
      case INT32 -> numbers.add((double) bytes.getInt());
      case UINT64, INT64 -> numbers.add((double) bytes.getLong());
      case DOUBLE -> numbers.add(bytes.getDouble());
      case NULL -> {}
      case SYMBOL -> skip(bytes, bytes.getChar());
      case COMPLEX -> skip(bytes, 2 * Double.BYTES);
      case VECTOR, TUPLE -> {
        for (int left = bytes.getInt(); left > 0; left--) {
          readValue(bytes, numbers, depth + 1);
        }
      }
      case UNIFORM_VECTOR -> {
        int kind = Math.min(bytes.get() & 0x7F, UNIFORM_BYTES.size() - 1);
        long count = Integer.toUnsignedLong(bytes.getInt());
        skip(bytes, (bytes.get() & 0xFF) + count * UNIFORM_BYTES.get(kind));
      }
      default -> throw new IllegalArgumentException("unknown tag " + tag);
    }
  }

  private static void skip(ByteBuffer bytes, long count) {
    if (count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(bytes.position() + (int) count);
  }
}
