package io.coopsdr.phy.fec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LdpcTwinTest {
  @Test
  void theVectorDecoderEqualsThePlainOne() {
    for (LdpcCode code : LdpcCode.values()) {
      LdpcDecoder fast = new LdpcDecoder(code), plain = new LdpcDecoder(code, false);
      short[] fastBeliefs = new short[code.length()], plainBeliefs = new short[code.length()];
      for (double ebN0Db : new double[] {0, 4, 20}) {
        NoisyWords words = new NoisyWords(code, ebN0Db);
        words.next();
        words.llrs[5] *= -1;
        assertThat(fast.decode(words.llrs, 0, 6)).isEqualTo(plain.decode(words.llrs, 0, 6));
        assertThat(fast.iterations()).isEqualTo(plain.iterations()).isPositive();
        fast.beliefs(fastBeliefs, 0);
        plain.beliefs(plainBeliefs, 0);
        assertThat(fastBeliefs).as("%s at %s dB", code, ebN0Db).isEqualTo(plainBeliefs);
      }
    }
  }
}
