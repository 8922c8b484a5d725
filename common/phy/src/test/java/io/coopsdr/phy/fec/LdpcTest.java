package io.coopsdr.phy.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LdpcTest {
  /** The CRCs were calculated apart from this encoder, from the standard's matrices. */
  @ParameterizedTest
  @CsvSource({
    "648,1,2,7718ee54", "648,2,3,9b9572d4", "648,3,4,dcd74670", "648,5,6,11222280",
    "1296,1,2,eefa93c7", "1296,2,3,280ccd4e", "1296,3,4,c5dfc1f2", "1296,5,6,d2882d79",
    "1944,1,2,572ae730", "1944,2,3,ab0862aa", "1944,3,4,1f7a1099", "1944,5,6,d65c6c99"
  })
  void encodesTheKnownWords(int length, int numerator, int denominator, String expected) {
    LdpcCode code = LdpcCode.of(length, numerator, denominator);
    byte[] word = new byte[length];
    for (int n = 0; n < code.messageBits(); n++) {
      word[n] = (byte) ((n * n + n / 7) % 5 < 2 ? 1 : 0);
    }
    code.encode(word);
    CRC32 crc = new CRC32();
    crc.update(word);
    assertThat(crc.getValue()).isEqualTo(Long.parseLong(expected, 16));
    for (int row = 0; row < code.parityBits(); row++) {
      assertThat(Arrays.stream(code.check(row)).map(bit -> word[bit]).sum()).isEven();
    }
  }

  /**
   * Published rates of sum-product decoding with 20 iterations: AFF3CT's for the first two, and
   * Tavildar's 1% points for the others. Min-sum may need 0.1 dB more.
   */
  @ParameterizedTest
  @CsvSource({
    "N648_5_6, 3.0, 0.425, 400", "N648_5_6, 3.5, 0.0748, 1500", "N648_1_2, 2.1, 0.01, 1500",
    "N1296_2_3, 2.5, 0.01, 1000", "N1944_1_2, 1.7, 0.01, 1000", "N1944_3_4, 2.85, 0.01, 1000"
  })
  void losesNoMoreThanPublished(LdpcCode code, double ebN0Db, double published, int count) {
    NoisyWords words = new NoisyWords(code, ebN0Db + 0.1);
    LdpcDecoder decoder = new LdpcDecoder(code);
    int k = code.messageBits(), errors = 0;
    byte[] bits = new byte[k];
    for (int n = 0; n < count; n++) {
      words.next();
      decoder.decode(words.llrs, 0, 20);
      decoder.bits(k, bits, 0);
      errors += Arrays.equals(bits, 0, k, words.word, 0, k) ? 0 : 1;
    }
    assertThat((double) errors / count).isLessThan(published);
  }

  @ParameterizedTest
  @EnumSource
  void stopsAtOnceOnACodeWordAndFillsInUnknownBits(LdpcCode code) {
    NoisyWords words = new NoisyWords(code, 30);
    words.next();
    LdpcDecoder decoder = new LdpcDecoder(code);
    assertThat(decoder.decode(words.llrs, 0, 20)).isTrue();
    assertThat(decoder.iterations()).isZero();

    for (int n = 0; n < code.length(); n++) {
      float known = words.llrs[n] * Float.POSITIVE_INFINITY;
      words.llrs[n] = n % 17 == 0 ? Float.NaN : known;
    }
    assertThat(decoder.decode(words.llrs, 0, 20)).isTrue();
    byte[] bits = new byte[code.length()];
    decoder.bits(bits.length, bits, 0);
    assertThat(bits).isEqualTo(words.word);
  }

  @Test
  void givesUpOnNoise() {
    NoisyWords words = new NoisyWords(LdpcCode.N1944_1_2, -5);
    words.next();
    LdpcDecoder decoder = new LdpcDecoder(LdpcCode.N1944_1_2);
    assertThat(decoder.decode(words.llrs, 0, 7)).isFalse();
    assertThat(decoder.iterations()).isEqualTo(7);
  }

  @Test
  void namesTheCodesThatExist() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LdpcCode.of(648, 1, 3))
        .withMessageContaining("1/2, 2/3, 3/4 and 5/6");
  }
}
