package io.coopsdr.phy.air.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LdpcWordsTest {
  @ParameterizedTest
  @CsvSource({"1,2", "2,3", "3,4", "5,6"})
  void correctsMessagesOfAnyLength(int numerator, int denominator) {
    LdpcWords code = new LdpcWords(numerator, denominator, 8);
    SplittableRandom random = new SplittableRandom(1);
    for (int bits = 32; bits <= PayloadCoder.MAX_MESSAGE_BITS; bits += 1 + bits / 9) {
      byte[] message = new byte[bits], decoded = new byte[bits];
      for (int n = 0; n < bits; n++) {
        message[n] = (byte) random.nextInt(2);
      }
      byte[] coded = new byte[code.codedBits(bits)];
      code.encode(message, bits, coded);
      float[] llrs = new float[coded.length];
      for (int n = 0; n < llrs.length; n++) {
        llrs[n] = (2 * coded[n] - 1) * (n % 97 == 3 ? -2 : 6);
      }
      code.decode(llrs, bits, decoded);
      assertThat(decoded).as("%d bits", bits).isEqualTo(message);
      code.beliefs(bits, llrs);
      byte[] believed = new byte[coded.length];
      for (int n = 0; n < llrs.length; n++) {
        believed[n] = (byte) (llrs[n] > 0 ? 1 : 0);
      }
      assertThat(believed).as("%d bits", bits).isEqualTo(coded);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,2", "2,3", "3,4", "5,6"})
  void aLongerMessageNeverHasFewerBitsNorAHigherRate(int numerator, int denominator) {
    LdpcWords code = new LdpcWords(numerator, denominator, 1000);
    for (int bits = 33; bits <= PayloadCoder.MAX_MESSAGE_BITS; bits++) {
      int least = Math.max(code.codedBits(bits - 1), bits * denominator / numerator);
      assertThat(code.codedBits(bits)).isGreaterThanOrEqualTo(least);
    }
  }

  @Test
  void spareRoomInTheLastSegmentGoesToParity() {
    // Nine words of 1944 bits hold 8032 bits, and have 8748 of parity.
    assertThat(new LdpcWords(1, 2, 1).codedBits(8032)).isEqualTo(16_064);
    assertThat(new LdpcWords(1, 2, 500).codedBits(8032)).isEqualTo(16_500);
    assertThat(new LdpcWords(1, 2, 1000).codedBits(8032)).isEqualTo(8032 + 8748);
  }
}
