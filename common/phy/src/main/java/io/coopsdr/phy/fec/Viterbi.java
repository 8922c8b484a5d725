package io.coopsdr.phy.fec;

import java.util.Arrays;
import java.util.Objects;

/**
 * Maximum-likelihood decoder for {@link ConvolutionalCode}, with traceback over the whole block. It
 * reads two log-likelihood ratios ln P(1)/P(0) per bit, A then B, of any scale; zero or NaN means
 * unknown. An instance serves one thread, and allocates only when a block is its longest yet.
 */
public final class Viterbi {
  /** The longest block. Decoding takes about 19 bytes per bit. */
  public static final int MAX_BITS = 1 << 24;

  private static final int STATES = Trellis.STATES;
  private static final int STEPS = Trellis.STEPS;

  /** Rounds between normalisations: each adds up to 12 · 2^21, and scores must stay below 2^31. */
  private static final int ROUNDS_PER_CALL = 64;

  private static final int UNREACHABLE = -(1 << 29);

  private final CleanWord cleanWord = new CleanWord();
  private final int[] scores = new int[STATES];
  private int[] soft = new int[0];
  private int[] origins = new int[0];

  /**
   * Decodes a block that starts and ends in state 0. {@code bitCount} includes the six tail bits.
   */
  public void decode(float[] llrs, int offset, int bitCount, byte[] bits, int bitOffset) {
    decode(ConvolutionalCode.RATE_1_2, llrs, offset, bitCount, bits, bitOffset);
  }

  /**
   * The same for a block with zeros where {@code code} sends nothing; quicker if it has no error.
   */
  public void decode(
      ConvolutionalCode code, float[] llrs, int offset, int bitCount, byte[] bits, int bitOffset) {
    checkRange(llrs, offset, bitCount);
    if (!cleanWord.read(code, llrs, offset, bitCount, bits, bitOffset)) {
      search(llrs, offset, bitCount);
      traceBack(0, bitCount, bits, bitOffset);
    }
  }

  /** Decodes a block that starts in state 0 and may end in any. */
  public void decodeUnterminated(
      float[] llrs, int offset, int bitCount, byte[] bits, int bitOffset) {
    checkRange(llrs, offset, bitCount);
    search(llrs, offset, bitCount);
    int best = 0;
    for (int state = 1; state < STATES; state++) {
      best = scores[state] > scores[best] ? state : best;
    }
    traceBack(best, bitCount, bits, bitOffset);
  }

  private static void checkRange(float[] llrs, int offset, int bitCount) {
    if (bitCount > MAX_BITS) {
      throw new IllegalArgumentException(bitCount + " bits exceed the limit of " + MAX_BITS);
    }
    Objects.checkFromIndexSize(offset, 2 * bitCount, llrs.length);
  }

  private void search(float[] llrs, int offset, int bitCount) {
    int rounds = rounds(bitCount), padding = rounds * STEPS - bitCount;
    if (soft.length < 2 * STEPS * rounds) {
      soft = new int[2 * STEPS * rounds];
      origins = new int[Trellis.ROW * rounds];
    }
    Arrays.fill(soft, 0, 2 * padding, 0);
    SoftValues.quantize(llrs, offset, 2 * bitCount, soft, 2 * padding);
    for (int state = 0; state < STATES; state++) {
      scores[state] = state == 0 ? 0 : UNREACHABLE + state;
    }
    if (rounds == 0) {
      return;
    }
    // The block is padded in front to whole rounds, with inputs that are known to be zero.
    Trellis.advance(soft, 0, 1, scores, origins);
    for (int state = 0; state < STATES; state++) {
      scores[state] += (state & ((1 << padding) - 1)) == 0 ? 0 : UNREACHABLE;
    }
    for (int round = 1; round < rounds; round += ROUNDS_PER_CALL) {
      Trellis.advance(soft, round, Math.min(round + ROUNDS_PER_CALL, rounds), scores, origins);
      int reference = scores[0];
      for (int state = 0; state < STATES; state++) {
        scores[state] -= reference;
      }
    }
  }

  /** The state after a round is that round's six input bits, the first lowest. */
  private void traceBack(int endState, int bitCount, byte[] bits, int bitOffset) {
    int state = endState, end = bitCount;
    for (int round = rounds(bitCount) - 1; round >= 0; round--, end -= STEPS) {
      if (end >= 8) {
        // Eight bytes at once: the two below this round are overwritten by the next.
        Bits.EIGHT.set(bits, bitOffset + end - 8, Bits.spread(state << 2));
      } else {
        int width = Math.min(end, STEPS);
        Bits.write(state >> (STEPS - width), width, bits, bitOffset + end - width);
      }
      state = Trellis.origin(origins, round, state);
    }
  }

  private static int rounds(int bitCount) {
    return (bitCount + STEPS - 1) / STEPS;
  }
}
