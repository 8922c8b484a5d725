package io.coopsdr.phy.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ScramblerTest {
  @Test
  void givesTheStandardsSequenceHoweverItIsCut() {
    byte[] bits = new byte[300];
    int state = Scrambler.apply(127, bits, 0, 21);
    assertThat(Scrambler.stateAfter(bits, 14)).isEqualTo(state);
    Scrambler.apply(state, bits, 21, 279);
    assertThat(bits).startsWith(0, 0, 0, 0, 1, 1, 1, 0, 1, 1, 1, 1, 0, 0, 1, 0);
    float[] llrs = new float[300];
    Arrays.fill(llrs, -2);
    Scrambler.applyToLlrs(127, llrs, 0, 300);
    for (int n = 7; n < bits.length; n++) {
      assertThat(bits[n]).isEqualTo((byte) (bits[n - 7] ^ bits[n - 4]));
      assertThat(llrs[n]).isEqualTo(4f * bits[n] - 2);
    }
  }

  @Test
  void bitsPackLeastSignificantFirst() {
    byte[] bits = new byte[9], back = new byte[1];
    for (int value = 0; value < 256; value++) {
      Bits.unpack(new byte[] {(byte) value}, 0, 1, bits, 1);
      assertThat(bits[1]).isEqualTo((byte) (value & 1));
      assertThat(Bits.read(bits, 1, 8)).isEqualTo(value);
      Bits.pack(bits, 1, back, 0, 1);
      assertThat(back[0]).isEqualTo((byte) value);
    }
  }
}
