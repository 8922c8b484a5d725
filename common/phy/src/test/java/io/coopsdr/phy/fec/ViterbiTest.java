package io.coopsdr.phy.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ViterbiTest {
  private final Random random = new Random(1);
  private final Viterbi viterbi = new Viterbi();

  @Test
  void decidesAsExhaustiveSearchDoesOnPureNoise() {
    for (int free = 0; free <= 8; free++) {
      for (int tail : new int[] {0, 6}) {
        int count = free + tail;
        float[] llrs = new float[2 * count];
        for (int n = 0; n < llrs.length; n++) {
          llrs[n] = (float) random.nextGaussian();
        }
        byte[] best = new byte[count], decoded = new byte[count];
        for (int word = 0; word < 1 << free; word++) {
          byte[] bits = new byte[count];
          Bits.write(word, free, bits, 0);
          best = score(bits, llrs) > score(best, llrs) ? bits : best;
        }
        if (tail == 0) {
          viterbi.decodeUnterminated(llrs, 0, count, decoded, 0);
        } else {
          viterbi.decode(llrs, 0, count, decoded, 0);
        }
        assertThat(decoded).isEqualTo(best);
      }
    }
  }

  @Test
  void reachesTheBestScoreOfAFloatingPointSearchAtAnyScale() {
    for (ConvolutionalCode code : ConvolutionalCode.values()) {
      for (float scale : new float[] {1e-20f, 3, 1e25f}) {
        int count = 1000 + random.nextInt(6);
        float[] llrs = received(code, message(count), scale, 0.9);
        byte[] decoded = new byte[count];
        viterbi.decode(code, llrs, 0, count, decoded, 0);
        assertThat(score(decoded, llrs) / bestScore(llrs)).isBetween(1 - 1e-5, 1 + 1e-9);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCleanWordOfAnyLengthIsReadWithoutTheTrellisAndNoOtherIs(ConvolutionalCode code) {
    CleanWord clean = new CleanWord();
    for (int count = 6; count < 300; count++) {
      byte[] bits = message(count), decoded = new byte[count];
      float[] llrs = received(code, bits, 1, 0);
      assertThat(clean.read(code, llrs, 0, count, decoded, 0)).isTrue();
      assertThat(decoded).isEqualTo(bits);
      for (int n = 0; n < llrs.length; n++) {
        llrs[n] *= -1;
        assertThat(clean.read(code, llrs, 0, count, decoded, 0)).isEqualTo(!code.sends(n));
        llrs[n] *= -1;
      }
      bits[count - 1 - count % ConvolutionalCode.TAIL_BITS] = 1;
      float[] unterminated = received(code, bits, 1, 0);
      assertThat(clean.read(code, unterminated, 0, count, decoded, 0)).isFalse();
    }
  }

  @Test
  void survivesWildValuesAndKeepsToItsRange() {
    byte[] bits = message(2000), decoded = new byte[2002];
    float[] llrs = received(ConvolutionalCode.RATE_1_2, bits, 1, 0);
    for (int n = 0; n < 1000; n++) {
      llrs[n] *= n % 2 == 0 ? Float.POSITIVE_INFINITY : 1e4f;
    }
    llrs[1700] = llrs[3999] = Float.NaN;
    llrs[1800] *= -1;
    decoded[0] = decoded[2001] = 9;
    viterbi.decode(llrs, 0, 2000, decoded, 1);
    assertThat(decoded).startsWith(9).endsWith(9);
    assertThat(Arrays.copyOfRange(decoded, 1, 2001)).isEqualTo(bits);
  }

  @Test
  void encoderMatchesAShiftRegisterWithTheStandardsPuncturing() {
    for (ConvolutionalCode code : ConvolutionalCode.values()) {
      String sent =
          switch (code) {
            case RATE_1_2 -> "11";
            case RATE_2_3 -> "1110";
            case RATE_3_4 -> "111001";
          };
      for (int count = 6; count < 40; count++) {
        byte[] bits = message(count), coded = new byte[code.codedLength(count)];
        assertThat(code.encode(bits, 0, count, coded, 0)).isEqualTo(coded.length);
        byte[] all = encode(bits);
        float[] llrs = received(code, bits, 1, 0);
        for (int n = 0; n < all.length; n++) {
          assertThat(llrs[n])
              .isEqualTo(sent.charAt(n % sent.length()) == '1' ? 2 * all[n] - 1f : 0f);
        }
      }
    }
  }

  private byte[] message(int count) {
    byte[] bits = new byte[count];
    for (int n = 0; n < count - ConvolutionalCode.TAIL_BITS; n++) {
      bits[n] = (byte) random.nextInt(2);
    }
    return bits;
  }

  private float[] received(ConvolutionalCode code, byte[] bits, float scale, double sigma) {
    byte[] coded = new byte[code.codedLength(bits.length)];
    code.encode(bits, 0, bits.length, coded, 0);
    float[] sent = new float[coded.length], llrs = new float[2 * bits.length];
    for (int n = 0; n < coded.length; n++) {
      sent[n] = scale * (float) (2 * coded[n] - 1 + sigma * random.nextGaussian());
    }
    code.depuncture(sent, 0, bits.length, llrs, 0);
    return llrs;
  }

  private static byte[] encode(byte[] bits) {
    byte[] coded = new byte[2 * bits.length];
    for (int n = 0, register = 0; n < bits.length; n++) {
      register = register >> 1 | bits[n] << 6;
      coded[2 * n] = output(register, "133");
      coded[2 * n + 1] = output(register, "171");
    }
    return coded;
  }

  private static byte output(int register, String octalGenerator) {
    return (byte) (Integer.bitCount(register & Integer.parseInt(octalGenerator, 8)) & 1);
  }

  private static double score(byte[] bits, float[] llrs) {
    byte[] coded = encode(bits);
    double score = 0;
    for (int n = 0; n < coded.length; n++) {
      score += coded[n] * (double) llrs[n];
    }
    return score;
  }

  /** The textbook recursion in double precision, from state 0 to state 0. */
  private static double bestScore(float[] llrs) {
    byte[] a = new byte[128], b = new byte[128];
    for (int register = 0; register < 128; register++) {
      a[register] = output(register, "133");
      b[register] = output(register, "171");
    }
    double[] scores = new double[64];
    Arrays.fill(scores, 1, 64, Double.NEGATIVE_INFINITY);
    for (int n = 0; n < llrs.length; n += 2) {
      double[] next = new double[64];
      Arrays.fill(next, Double.NEGATIVE_INFINITY);
      for (int r = 0; r < 128; r++) {
        next[r >> 1] = Math.max(next[r >> 1], scores[r & 63] + a[r] * llrs[n] + b[r] * llrs[n + 1]);
      }
      scores = next;
    }
    return scores[0];
  }
}
