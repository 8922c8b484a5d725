package io.coopsdr.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SnrListTest {
  @Test
  void rangesTakeUnitsExponentsAndADefaultStep() {
    assertThat(SnrList.parse("\u22121 dB:.5dB:0dBc, 1e1:12,10"))
        .containsExactly(-1.0, -0.5, 0.0, 10.0, 11.0, 12.0);
    assertThat(SnrList.parse("0:0.1:0.3")).containsExactly(0.0, 0.1, 0.2, 0.3);
    assertThatThrownBy(() -> SnrList.parse("1:2:3:4")).hasMessageContaining("cannot read");
  }
}
