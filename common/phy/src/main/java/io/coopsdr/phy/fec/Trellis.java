package io.coopsdr.phy.fec;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;

/**
 * Add-compare-select for the K=7 code, in rounds of six steps.
 *
 * <p>Input t is kept in bit t mod 6 of the state, where it replaces input t - 6. So step j of a
 * round joins the states s and s ^ 2^j, and the scores never have to be reordered:
 *
 * <pre>score'[s] = max(score[s] + b, score[s ^ 2^j] - b),  b = ±llrA ± llrB</pre>
 *
 * The low six bits of a score hold the state in which its path began the round. The maximum carries
 * them along, so no decisions are stored, and traceback takes one look-up per six bits.
 */
final class Trellis {
  static final int STEPS = 6;
  static final int STATES = 1 << STEPS;

  /** At 64 j + s: +1 if staying in state s at step j sends a one on that output, otherwise -1. */
  static final int[] SIGN_A = signs(ConvolutionalCode.GENERATOR_A);

  static final int[] SIGN_B = signs(ConvolutionalCode.GENERATOR_B);

  /** The ints that hold a round's origins: that of state s is byte s / 16 of int s % 16. */
  static final int ROW = 16;

  private Trellis() {}

  /** The state in which the best path to {@code state} began a round. */
  static int origin(int[] origins, int round, int state) {
    return origins[round * ROW + (state & (ROW - 1))] >> ((state & -ROW) >> 1) & (STATES - 1);
  }

  /** Runs the rounds from {@code first} up to {@code end}. Soft values are multiples of 64. */
  static void advance(int[] soft, int first, int end, int[] scores, int[] origins) {
    if (Simd.FLOAT_LANES == 16) {
      RegisterTrellis.advance(soft, first, end, scores, origins);
      return;
    }
    if (Simd.ENABLED) {
      VectorTrellis.advance(soft, first, end, scores, origins);
      return;
    }
    for (int round = first; round < end; round++) {
      for (int step = 0; step < STEPS; step++) {
        int at = 2 * (STEPS * round + step);
        step(step, soft[at], soft[at + 1], scores);
      }
      Arrays.fill(origins, round * ROW, (round + 1) * ROW, 0);
      for (int s = 0; s < STATES; s++) {
        origins[round * ROW + s % ROW] |= (scores[s] & (STATES - 1)) << (s / ROW * 8);
        scores[s] = (scores[s] & -STATES) | s;
      }
    }
  }

  private static void step(int step, int a, int b, int[] scores) {
    int bit = 1 << step;
    for (int pair = 0; pair < STATES / 2; pair++) {
      int s = pair + (pair & -bit);
      int branch = SIGN_A[STATES * step + s] * a + SIGN_B[STATES * step + s] * b;
      int zero = scores[s], one = scores[s + bit];
      scores[s] = max(zero + branch, one - branch);
      scores[s + bit] = max(one + branch, zero - branch);
    }
  }

  /** Without a jump, which the processor would guess wrong half the time. */
  private static int max(int a, int b) {
    int lead = a - b;
    return a - (lead & (lead >> 31));
  }

  /** Both generators tap delays 0 and 6, which cancel when the state stays the same. */
  private static int[] signs(int generator) {
    int[] signs = new int[STEPS * STATES];
    for (int step = 0; step < STEPS; step++) {
      for (int s = 0; s < STATES; s++) {
        int output = 0;
        for (int delay = 1; delay < STEPS; delay++) {
          output ^= (generator >> (STEPS - delay)) & (s >> Math.floorMod(step - delay, STEPS)) & 1;
        }
        signs[STATES * step + s] = 2 * output - 1;
      }
    }
    return signs;
  }
}
