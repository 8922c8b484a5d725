package io.coopsdr.phy.fec;

import io.coopsdr.phy.dsp.Simd;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * Reads a terminated block of {@link ConvolutionalCode} that arrived without an error. If the soft
 * values' signs form a code word, no other word scores more, and the trellis can be spared.
 *
 * <p>Both outputs tap the newest input, so either gives it from the state, and where both are sent
 * the other checks it. That is linear in the state and the signs, so eight steps are the sum of
 * three look-ups: their inputs in the low byte, and their failed checks in the next.
 */
final class CleanWord {
  private static final int A_AT = Trellis.STATES, B_AT = A_AT + 256, TABLE = B_AT + 256;

  /** After this many look-ups, every puncturing pattern starts anew. */
  private static final int PHASES = 3;

  private static final Map<ConvolutionalCode, char[]> TABLES =
      new EnumMap<>(ConvolutionalCode.class);

  static {
    for (ConvolutionalCode code : ConvolutionalCode.values()) {
      TABLES.put(code, tables(code));
    }
  }

  /** The signs of the next steps, 16 to a word: A's from bit 0 and B's from bit 16. */
  private final int[] signs = new int[16];

  /**
   * Writes the bits and returns true, or gives up at the first error, with some of them written.
   */
  boolean read(
      ConvolutionalCode code, float[] llrs, int offset, int bitCount, byte[] bits, int bitOffset) {
    char[] tables = Objects.requireNonNull(TABLES.get(code));
    int state = 0, table = 0, step = 0;
    while (Simd.ENABLED && step + 16 <= bitCount) {
      int words = Math.min(signs.length, (bitCount - step) / 16);
      VectorSoftValues.signs(llrs, offset + 2 * step, signs, words);
      for (int word = 0; word < words; word++, step += 16) {
        int ones = ~signs[word];
        int low = lookUp(tables, table, state, ones);
        table = next(table);
        int high = lookUp(tables, table, low >> 2 & 63, ones >> 8);
        table = next(table);
        if ((low | high) > 255) {
          return false;
        }
        state = high >> 2;
        Bits.EIGHT.set(bits, bitOffset + step, Bits.spread(low));
        Bits.EIGHT.set(bits, bitOffset + step + 8, Bits.spread(high));
      }
    }
    for (; step < bitCount; step += 8, table = next(table)) {
      int count = Math.min(8, bitCount - step), mask = (1 << count) - 1;
      int found = lookUp(tables, table, state, ones(llrs, offset + 2 * step, count));
      if ((found >> 8 & mask) != 0) {
        return false;
      }
      state = (state | (found & mask) << 6) >> count;
      Bits.write(found, count, bits, bitOffset + step);
    }
    return state == 0;
  }

  /** The hard decisions of a few steps, laid out as {@link #signs}. */
  private static int ones(float[] llrs, int at, int count) {
    int ones = 0;
    for (int n = 0; n < 2 * count; n++) {
      ones |= ~Float.floatToRawIntBits(llrs[at + n]) >>> 31 << (n / 2 + n % 2 * 16);
    }
    return ones;
  }

  private static int lookUp(char[] tables, int table, int state, int ones) {
    return tables[table + A_AT + (ones & 255)]
        ^ tables[table + B_AT + (ones >> 16 & 255)]
        ^ tables[table + state];
  }

  private static int next(int table) {
    return table == (PHASES - 1) * TABLE ? 0 : table + TABLE;
  }

  private static char[] tables(ConvolutionalCode code) {
    char[] tables = new char[PHASES * TABLE];
    for (int phase = 0; phase < PHASES; phase++) {
      for (int value = 0; value < 256; value++) {
        int state = value % Trellis.STATES;
        tables[phase * TABLE + state] = eightSteps(code, 8 * phase, state, 0, 0);
        tables[phase * TABLE + A_AT + value] = eightSteps(code, 8 * phase, 0, value, 0);
        tables[phase * TABLE + B_AT + value] = eightSteps(code, 8 * phase, 0, 0, value);
      }
    }
    return tables;
  }

  private static char eightSteps(ConvolutionalCode code, int first, int state, int a, int b) {
    int found = 0, register = state;
    for (int n = 0; n < 8; n++) {
      int byA = (a >> n ^ Integer.bitCount(register & ConvolutionalCode.GENERATOR_A)) & 1;
      int byB = (b >> n ^ Integer.bitCount(register & ConvolutionalCode.GENERATOR_B)) & 1;
      int input = code.sendsA(first + n) ? byA : byB;
      int failed = code.sendsB(first + n) ? input ^ byB : 0;
      found |= (input | failed << 8) << n;
      register = (register | input << 6) >> 1;
    }
    return (char) found;
  }
}
