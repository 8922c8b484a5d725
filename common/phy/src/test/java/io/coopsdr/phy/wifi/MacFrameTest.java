package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class MacFrameTest {
  @Test
  void carriesABodyAndTwelveBitsOfSequence() {
    byte[] psdu = MacFrame.wrap(0x1abc, new byte[] {1, 2, 3, 4}, 1, 2);
    assertThat(HexFormat.of().formatHex(psdu, 22, 34)).isEqualTo("c0abaaaa0300000088b50203");
    assertThat(MacFrame.sequence(psdu)).isEqualTo(0xabc);
    assertThat(MacFrame.body(psdu).orElseThrow()).containsExactly(2, 3);
    psdu[33] ^= 1;
    assertThat(MacFrame.body(psdu)).isEmpty();
  }

  @Test
  void fcsIsTheStandardCrc32LittleEndian() {
    byte[] checkString = HexFormat.of().parseHex("3132333435363738392639f4cb");
    assertThat(MacFrame.fcsOk(checkString)).isTrue();
    assertThat(MacFrame.body(checkString)).isEmpty();
    assertThat(MacFrame.fcsOk(new byte[3])).isFalse();
  }

  @Test
  void refusesOneBytePastTheLimit() {
    byte[] body = new byte[MacFrame.MAX_BODY_BYTES + 1];
    assertThat(MacFrame.wrap(0, body, 0, body.length - 1)).hasSize(4095);
    assertThatThrownBy(() -> MacFrame.wrap(0, body, 0, body.length))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the limit is 4059");
  }
}
