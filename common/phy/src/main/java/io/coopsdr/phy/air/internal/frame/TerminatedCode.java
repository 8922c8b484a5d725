package io.coopsdr.phy.air.internal.frame;

import static io.coopsdr.phy.fec.ConvolutionalCode.TAIL_BITS;

import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Viterbi;
import io.coopsdr.phy.scheme.CodeRate;
import java.util.Arrays;

/** The K=7 code with a tail of zeros, punctured as in IEEE 802.11. */
final class TerminatedCode implements OuterCode {
  private static final int MAX_INPUT_BITS = PayloadCoder.MAX_MESSAGE_BITS + TAIL_BITS;

  /** Phase I's first coded bits also depend on what preceded the payload there. */
  private static final int FOREIGN_BITS = 2 * TAIL_BITS;

  private final ConvolutionalCode code;
  private final Viterbi viterbi = new Viterbi();
  private final byte[] input = new byte[MAX_INPUT_BITS];
  private float[] depunctured = new float[0];

  TerminatedCode(CodeRate rate) {
    code = ConvolutionalCode.valueOf("RATE_" + rate.numerator() + "_" + rate.denominator());
  }

  @Override
  public int codedBits(int messageBits) {
    return code.codedLength(messageBits + TAIL_BITS);
  }

  @Override
  public void encode(byte[] message, int messageBits, byte[] coded) {
    System.arraycopy(message, 0, input, 0, messageBits);
    Arrays.fill(input, messageBits, messageBits + TAIL_BITS, (byte) 0);
    code.encode(input, 0, messageBits + TAIL_BITS, coded, 0);
  }

  @Override
  public void decode(float[] codedLlrs, int messageBits, byte[] message) {
    int count = messageBits + TAIL_BITS;
    boolean punctured = code != ConvolutionalCode.RATE_1_2;
    if (punctured) {
      depunctured = depunctured.length > 0 ? depunctured : new float[2 * MAX_INPUT_BITS];
      code.depuncture(codedLlrs, 0, count, depunctured, 0);
    }
    viterbi.decode(code, punctured ? depunctured : codedLlrs, 0, count, input, 0);
    System.arraycopy(input, 0, message, 0, messageBits);
  }

  @Override
  public int overheard(float[] directLlrs, float[] codedLlrs) {
    int count = 0;
    for (int n = 0; n < directLlrs.length; n++) {
      if (code.sends(n)) {
        codedLlrs[count++] = n < FOREIGN_BITS ? 0 : directLlrs[n];
      }
    }
    return count;
  }
}
