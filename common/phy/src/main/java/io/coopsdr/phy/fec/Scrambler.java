package io.coopsdr.phy.fec;

/**
 * The additive scrambler x^7 + x^4 + 1 of IEEE 802.11, which is its own inverse. A state is the
 * last seven bits of the sequence, the newest lowest; the next bit is bit 6 xor bit 3. State 127
 * gives 00001110 11110010 ..., and state 0 gives zeros. Each method returns the state that follows.
 */
public final class Scrambler {
  private static final int PERIOD = 127;

  /** One period of the sequence and eight bits more, so that any eight are in a row. */
  private static final byte[] SEQUENCE = new byte[PERIOD + 8];

  private static final int[] STATE_AT = new int[PERIOD];
  private static final int[] POSITION_OF = new int[PERIOD + 1];

  static {
    int state = 127;
    for (int n = 0; n < SEQUENCE.length; n++) {
      STATE_AT[n % PERIOD] = state;
      POSITION_OF[state] = n % PERIOD;
      SEQUENCE[n] = (byte) ((state >> 6 ^ state >> 3) & 1);
      state = (state << 1 | SEQUENCE[n]) & 127;
    }
  }

  private Scrambler() {}

  /** Scrambles bits, held one to a byte, in place. */
  public static int apply(int state, byte[] bits, int offset, int count) {
    if (state == 0) {
      return 0;
    }
    int at = POSITION_OF[state], n = offset;
    for (; n + 8 <= offset + count; n += 8, at = advance(at, 8)) {
      Bits.EIGHT.set(bits, n, (long) Bits.EIGHT.get(bits, n) ^ (long) Bits.EIGHT.get(SEQUENCE, at));
    }
    for (; n < offset + count; n++, at = advance(at, 1)) {
      bits[n] ^= SEQUENCE[at];
    }
    return STATE_AT[at];
  }

  /** Negates the log-likelihood ratios of the bits that {@link #apply} would flip. */
  public static int applyToLlrs(int state, float[] llrs, int offset, int count) {
    if (state == 0) {
      return 0;
    }
    int at = POSITION_OF[state];
    for (int n = offset; n < offset + count; n++, at = advance(at, 1)) {
      llrs[n] = Float.intBitsToFloat(Float.floatToRawIntBits(llrs[n]) ^ SEQUENCE[at] << 31);
    }
    return STATE_AT[at];
  }

  /** The state after the seven given bits of the sequence, such as seven scrambled zeros. */
  public static int stateAfter(byte[] bits, int offset) {
    return Integer.reverse((int) Bits.read(bits, offset, 7)) >>> 25;
  }

  private static int advance(int position, int steps) {
    return position + steps < PERIOD ? position + steps : position + steps - PERIOD;
  }
}
