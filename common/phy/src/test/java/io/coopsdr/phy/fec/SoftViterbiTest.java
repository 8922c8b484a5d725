package io.coopsdr.phy.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SoftViterbiTest {
  @Test
  void equalsExhaustiveSearchOverEveryStartAndInput() {
    int count = 7, lead = ConvolutionalCode.TAIL_BITS, all = lead + count;
    SplittableRandom random = new SplittableRandom(1);
    float[] llrs = new float[2 * count], found = new float[count];
    for (int n = 0; n < llrs.length; n++) {
      llrs[n] = (float) (3 * random.nextGaussian());
    }
    SoftViterbi decoder = new SoftViterbi();
    decoder.decode(llrs, 3, found);
    decoder.decode(llrs, count, found);

    double[] best = new double[2 * count];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    byte[] bits = new byte[all], coded = new byte[2 * all];
    for (int word = 0; word < 1 << all; word++) {
      Bits.write(word, all, bits, 0);
      ConvolutionalCode.RATE_1_2.encode(bits, 0, all, coded, 0);
      double score = 0;
      for (int n = 0; n < llrs.length; n++) {
        score += coded[2 * lead + n] * llrs[n];
      }
      for (int n = 0; n < count; n++) {
        best[2 * n + bits[lead + n]] = Math.max(best[2 * n + bits[lead + n]], score);
      }
    }
    for (int n = 0; n < count; n++) {
      assertThat((double) found[n]).isCloseTo(best[2 * n + 1] - best[2 * n], within(1e-3));
    }
  }
}
