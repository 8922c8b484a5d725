package io.coopsdr.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.node.NodeId;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SignalCheckTest {
  private static final double NONE = Double.NaN;

  private static List<Finding> judge(double knownPpm, Hearing heard) {
    return new SignalCheck(NodeId.relay(1), new Gains(16, 16, false, 0, false), 915e6, knownPpm)
        .judge(heard);
  }

  @Test
  void aGoodSignalNeedsNoChange() {
    assertThat(judge(0, new Hearing(-18, -38, 0, 50, 1, 25, 9000, List.of())))
        .allMatch(Finding::passes)
        .hasSize(2);
  }

  @Test
  void aWeakSignalGetsMoreGainOnlyWhileThatHelps() {
    Finding quiet = judge(0, new Hearing(-35, -40, 0, 20, 5, 9, 0, List.of())).get(0);
    assertThat(quiet.verdict()).isEqualTo("too weak");
    assertThat(quiet.settings())
        .isEqualTo(Map.of("hackrf.relay1.lna_gain", 24, "hackrf.relay1.vga_gain", 28));
    Finding noisy = judge(0, new Hearing(-15, -15.5, 0, 0, 0, NONE, NONE, List.of())).get(0);
    assertThat(noisy.verdict()).isEqualTo("too weak");
    assertThat(noisy.settings()).isEmpty();
    assertThat(noisy.text()).contains("send_gain");
  }

  @Test
  void clippingIsNotMistakenForTheLowSnrThatItCauses() {
    Finding finding = judge(0, new Hearing(2, -38, 0.8, 3, 40, 6, 0, List.of())).get(0);
    assertThat(finding.verdict()).isEqualTo("clipping");
    assertThat(finding.settings()).containsEntry("hackrf.relay1.lna_gain", 0);
    assertThat(finding.text()).contains("-5 dBm");
  }

  @Test
  void aFastCrystalHearsTheSenderLow() {
    Hearing heard = new Hearing(-18, -38, 0, 50, 0, 25, -54_900, List.of());
    assertThat(judge(0, heard).get(1).settings()).isEqualTo(Map.of("radio.relay1.ppm", 60.0));
    assertThat(judge(60, heard)).allMatch(Finding::passes);
  }

  @Test
  void strongBurstsWithoutFramesAreOffFrequency() {
    assertThat(judge(0, new Hearing(-18, -38, 0, 0, 0, NONE, NONE, List.of())))
        .extracting(Finding::verdict)
        .containsExactly("off frequency");
  }

  @Test
  void interferenceIsAWarning() {
    assertThat(judge(0, new Hearing(-18, -38, 0, 50, 1, 25, 0, List.of("a tone at +1 kHz"))))
        .allMatch(Finding::passes)
        .last()
        .isEqualTo(new Finding("interferer", Finding.WARNING, "a tone at +1 kHz"));
  }
}
