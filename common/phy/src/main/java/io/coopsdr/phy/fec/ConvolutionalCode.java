package io.coopsdr.phy.fec;

/**
 * The K=7 code of IEEE 802.11, generators 133 and 171 octal, at its three rates. Each input bit
 * gives the outputs A (133) and B (171), of which the punctured rates send only some. Bits are held
 * one to a byte.
 */
public enum ConvolutionalCode {
  /** Sends A0 B0. */
  RATE_1_2(1),
  /** Sends A0 B0 A1. */
  RATE_2_3(2),
  /** Sends A0 B0 A1 B2. */
  RATE_3_4(3);

  /** The zeros that the caller appends to bring the encoder back to state 0. */
  public static final int TAIL_BITS = 6;

  /** The generators, with bit 6 - d the tap at delay d. */
  static final int GENERATOR_A = 0b1011011, GENERATOR_B = 0b1111001;

  /** A0 B0 ... A3 B3, one to a byte, for six old and four new inputs with the oldest lowest. */
  private static final long[] FOUR_STEPS = new long[1 << 10];

  static {
    for (int inputs = 0; inputs < FOUR_STEPS.length; inputs++) {
      for (int n = 0; n < 4; n++) {
        long a = Integer.bitCount(inputs >> n & GENERATOR_A) & 1;
        long b = Integer.bitCount(inputs >> n & GENERATOR_B) & 1;
        FOUR_STEPS[inputs] |= (a | b << 8) << (16 * n);
      }
    }
  }

  /** Input bits in one puncturing period, which sends one bit more than that. */
  private final int period;

  ConvolutionalCode(int period) {
    this.period = period;
  }

  /** How many coded bits {@code bitCount} inputs give. */
  public int codedLength(int bitCount) {
    return bitCount + (bitCount + period - 1) / period;
  }

  /** Encodes from state 0, adding no tail, and returns {@code codedLength(bitCount)}. */
  public int encode(byte[] bits, int offset, int bitCount, byte[] coded, int codedOffset) {
    int n = 0, to = codedOffset, register = 0;
    // Whole periods, four or three inputs to a look-up, while eight bytes can be read and written.
    for (int stride = period == 3 ? 3 : 4; n + 8 <= bitCount; n += stride) {
      register |= (Bits.collect((long) Bits.EIGHT.get(bits, offset + n)) & 15) << 6;
      long all = FOUR_STEPS[register];
      register = register >> stride & 63;
      if (period == 1) {
        Bits.EIGHT.set(coded, to, all);
        to += 8;
      } else if (period == 2) {
        Bits.EIGHT.set(coded, to, (all & 0xffffffL) | (all >>> 32) << 24);
        to += 6;
      } else {
        Bits.EIGHT.set(coded, to, (all & 0xffffffL) | (all >>> 40) << 24);
        to += 4;
      }
    }
    for (; n < bitCount; n++) {
      register |= (bits[offset + n] & 1) << 6;
      long pair = FOUR_STEPS[register];
      register >>= 1;
      if (sendsA(n)) {
        coded[to++] = (byte) pair;
      }
      if (sendsB(n)) {
        coded[to++] = (byte) (pair >> 8);
      }
    }
    return to - codedOffset;
  }

  /**
   * Spreads the {@code codedLength(bitCount)} received log-likelihood ratios over the 2 · bitCount
   * places that {@link Viterbi} reads, with zeros for the bits not sent. The ranges must not
   * overlap.
   */
  public void depuncture(float[] llrs, int offset, int bitCount, float[] out, int outOffset) {
    if (period == 1) {
      System.arraycopy(llrs, offset, out, outOffset, 2 * bitCount);
      return;
    }
    int n = 0, from = offset, to = outOffset;
    for (; n + period <= bitCount; n += period, from += period + 1, to += 2 * period) {
      out[to] = llrs[from];
      out[to + 1] = llrs[from + 1];
      out[to + 2] = llrs[from + 2];
      out[to + 3] = 0;
      if (period == 3) {
        out[to + 4] = 0;
        out[to + 5] = llrs[from + 3];
      }
    }
    for (; n < bitCount; n++) {
      out[to++] = sendsA(n) ? llrs[from++] : 0;
      out[to++] = sendsB(n) ? llrs[from++] : 0;
    }
  }

  /** Whether puncturing keeps this one of the bits A0 B0 A1 B1 ... */
  public boolean sends(int place) {
    return place % 2 == 0 ? sendsA(place / 2) : sendsB(place / 2);
  }

  boolean sendsA(int input) {
    return input % period != 2;
  }

  boolean sendsB(int input) {
    return input % period != 1;
  }
}
