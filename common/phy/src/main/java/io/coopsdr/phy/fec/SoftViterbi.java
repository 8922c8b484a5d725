package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.ConvolutionalCode.GENERATOR_A;
import static io.coopsdr.phy.fec.ConvolutionalCode.GENERATOR_B;
import static io.coopsdr.phy.fec.ConvolutionalCode.TAIL_BITS;

import java.util.Arrays;

/**
 * Soft values for the inputs of {@link ConvolutionalCode}: the max-log forward-backward algorithm,
 * on a block that may start and end in any state. It is some fifty times slower than {@link
 * Viterbi}.
 */
public final class SoftViterbi {
  private static final int STATES = 1 << TAIL_BITS;

  /** A + 2 B for a register whose newest bit is the highest. */
  private static final int[] OUTPUTS = new int[2 * STATES];

  static {
    Arrays.setAll(
        OUTPUTS,
        register ->
            (Integer.bitCount(register & GENERATOR_A) & 1)
                + 2 * (Integer.bitCount(register & GENERATOR_B) & 1));
  }

  private final float[] branches = new float[4];
  private final float[] backward = new float[2 * STATES];
  private float[] forward = new float[0];

  /** Reads ln P(1)/P(0) of A and B for each input bit, and writes that of the bit. */
  public void decode(float[] llrs, int bitCount, float[] bitLlrs) {
    forward = forward.length <= bitCount * STATES ? new float[(bitCount + 1) * STATES] : forward;
    for (int n = 0, now = 0; n < bitCount; n++, now += STATES) {
      setBranches(llrs, n, forward[now]);
      for (int state = 0; state < STATES; state++) {
        int register = 2 * state, before = now + register % STATES;
        float even = forward[before] + branches[OUTPUTS[register]];
        float odd = forward[before + 1] + branches[OUTPUTS[register + 1]];
        forward[now + STATES + state] = Math.max(even, odd);
      }
    }
    Arrays.fill(backward, 0);
    for (int n = bitCount - 1, later = 0; n >= 0; n--, later ^= STATES) {
      setBranches(llrs, n, backward[later]);
      float bestZero = Float.NEGATIVE_INFINITY, bestOne = bestZero;
      for (int state = 0; state < STATES; state++) {
        float zero = branches[OUTPUTS[state]] + backward[later + state / 2];
        float one = branches[OUTPUTS[STATES + state]] + backward[later + (STATES + state) / 2];
        backward[(later ^ STATES) + state] = Math.max(zero, one);
        bestZero = Math.max(bestZero, forward[n * STATES + state] + zero);
        bestOne = Math.max(bestOne, forward[n * STATES + state] + one);
      }
      bitLlrs[n] = bestOne - bestZero;
    }
  }

  /** Taking one state's score off every branch keeps the scores near zero. */
  private void setBranches(float[] llrs, int bit, float reference) {
    float a = llrs[2 * bit], b = llrs[2 * bit + 1];
    branches[0] = -reference;
    branches[1] = a - reference;
    branches[2] = b - reference;
    branches[3] = a + b - reference;
  }
}
