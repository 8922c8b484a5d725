package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WifiTransmitterTest {
  @ParameterizedTest
  @EnumSource(WifiRate.class)
  void matchesTheStandardsEquations(WifiRate rate) {
    byte[] psdu = new byte[17 * rate.mbps()]; // 35 symbols, so more than one batch
    new Random(1).nextBytes(psdu);
    IqBuffer ours = new IqBuffer(rate.sampleCount(psdu.length));
    assertThat(new WifiTransmitter(1, false).transmit(rate, psdu, 37, ours, 0))
        .isEqualTo(ours.length());
    IqBuffer expected = new IqBuffer(ours.length());
    TextbookModulator.symbols(rate.mbps(), psdu, 37, expected, 320);
    Samples.addScaled(ours, 320, -1, 0, expected, 320, ours.length() - 320);
    assertThat(Samples.energy(expected, 0, expected.length())).isLessThan(1e-8);
  }

  @Test
  void trainingAndWindowHaveTheStandardsValues() {
    IqBuffer x = new IqBuffer(881);
    WifiTransmitter transmitter = new WifiTransmitter(WifiTransmitter.STANDARD_RMS, true);
    assertThat(transmitter.transmit(WifiRate.MBPS_36, new byte[100], x, 0)).isEqualTo(881);
    float[][] published = {
      {0, 0.023f, 0.023f},
      {1, -0.132f, 0.002f},
      {16, 0.046f, 0.046f},
      {160, -0.055f, 0.023f},
      {192, 0.156f, 0},
      {193, -0.005f, -0.120f},
      {320, 0.109f, 0}
    };
    for (float[] row : published) {
      assertThat(x.i()[(int) row[0]]).isCloseTo(row[1], within(0.001f));
      assertThat(x.q()[(int) row[0]]).isCloseTo(row[2], within(0.001f));
    }
  }

  @Test
  void onAirLevelLeavesHeadroomAndTheSeedChanges() {
    WifiTransmitter transmitter = new WifiTransmitter();
    IqBuffer first = new IqBuffer(WifiRate.MBPS_24.sampleCount(4095));
    IqBuffer second = new IqBuffer(first.length());
    transmitter.transmit(WifiRate.MBPS_24, new byte[4095], first, 0);
    transmitter.transmit(WifiRate.MBPS_24, new byte[4095], second, 0);
    double rms = Math.sqrt(Samples.energy(first, 0, first.length()) / first.length());
    assertThat(rms).isCloseTo(0.2, within(0.005));
    assertThat(second.i()).isNotEqualTo(first.i());
  }

  @Test
  void refusesWhatTheStandardCannotCarry() {
    WifiTransmitter transmitter = new WifiTransmitter();
    IqBuffer out = new IqBuffer(1000);
    for (int length : new int[] {0, 4096}) {
      assertThatThrownBy(() -> transmitter.transmit(WifiRate.MBPS_6, new byte[length], out, 0))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("1 to 4095 bytes");
    }
    assertThatThrownBy(() -> transmitter.transmit(WifiRate.MBPS_6, new byte[1], 0, out, 0))
        .hasMessageContaining("seed is 1 to 127");
    assertThatThrownBy(() -> WifiRate.ofMbps(11)).hasMessageContaining("6, 9, 12");
  }
}
