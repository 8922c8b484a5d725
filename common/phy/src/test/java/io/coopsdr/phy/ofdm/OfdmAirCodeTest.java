package io.coopsdr.phy.ofdm;

import static io.coopsdr.phy.scheme.AirChecks.code;
import static io.coopsdr.phy.scheme.AirChecks.meanLlr;
import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.kit.TestBranch;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OfdmAirCodeTest {
  private static final double SUBCARRIER = 1.0 / Segment.FFT_SIZE;

  private static byte[] bits(AirCode code, int segments) {
    return randomBits(segments * code.segmentBits(), 1);
  }

  @ParameterizedTest
  @CsvSource({
    "sf,1,''",
    "sf,2,''",
    "sf,3,''",
    "sf,4,''",
    "sf,2,--rotation vandermonde",
    "sf,2,--rotation vandermonde --gamma 3 --modulation bpsk",
    "stfbc,1,''",
    "stfbc,2,''",
    "stfbc,2,--symbols 2 --modulation bpsk --spacing 6",
  })
  void everySubsetOfRelaysDecodes(String name, int relays, String arguments) {
    AirCode code = code(name, relays, arguments);
    byte[] bits = bits(code, 1);
    assertThat(code.segmentBits() % 16).isZero();
    for (int subset = 1; subset < 1 << relays; subset++) {
      TestBranch branch = new TestBranch(code, bits, 1e-3, subset);
      for (int role = 0; role < relays; role++) {
        if ((subset >> role & 1) == 1) {
          branch.add(role, 0, 2 * role, 0.6, 0.7 - role * 0.4, 16 - role, 0.1, -0.15);
        }
      }
      assertThat(branch.wrongBits()).as("subset %d", subset).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"sf,2,0,-26,-1", "sf,2,1,1,26", "sf,4,2,1,13", "stfbc,2,1,-26,26"})
  void aRelayHasUnitPowerOnItsOwnTones(String name, int relays, int role, int low, int high) {
    AirCode code = code(name, relays, "");
    IqBuffer out = new IqBuffer(4 * 1280);
    code.modulate(role, bits(code, 4), 4, out, 0, 1280);
    assertThat(Samples.energy(out, 0, out.length()) / out.length()).isCloseTo(1, within(0.06));
    assertThat(Arrays.copyOfRange(out.i(), 0, 16)).isEqualTo(Arrays.copyOfRange(out.i(), 64, 80));
    for (int tone = -32; tone < 32; tone++) {
      double re = 0;
      double im = 0;
      for (int n = 0; n < 64; n++) {
        double phase = -2 * Math.PI * tone * n / 64;
        re += out.i()[16 + n] * Math.cos(phase) - out.q()[16 + n] * Math.sin(phase);
        im += out.i()[16 + n] * Math.sin(phase) + out.q()[16 + n] * Math.cos(phase);
      }
      assertThat(Math.hypot(re, im) > 1e-3)
          .as("tone %d", tone)
          .isEqualTo(tone >= low && tone <= high && tone != 0);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.4, -0.5, 1, -1, -1.02, -2.5, 3, -6, -6.2})
  void relaysOnDifferentCarriersDecode(double difference) {
    for (String name : List.of("sf", "stfbc")) {
      AirCode code = code(name, 2, "");
      byte[] bits = bits(code, 2);
      TestBranch branch =
          new TestBranch(code, bits, 3e-3, 5)
              .add(0, -difference / 2 * SUBCARRIER, 0, 0.6, 0.3, 2, 0.1, 0.1)
              .add(1, difference / 2 * SUBCARRIER, 5, -0.2, 0.65, 9, 0.1, 0);
      // STFBC's relays share every tone, and cancellation leaves a little for the outer code.
      int allowed = name.equals("stfbc") && Math.abs(difference) > 0.5 ? bits.length / 80 : 0;
      assertThat(branch.wrongBits()).as(name).isLessThanOrEqualTo(allowed);
    }
  }

  @Test
  void fourRelaysOnFourCarriersDecode() {
    AirCode code = code("sf", 4, "");
    byte[] bits = bits(code, 2);
    TestBranch branch = new TestBranch(code, bits, 1e-3, 6);
    double[] offsets = {3, 1, -3, -1.6};
    for (int role = 0; role < 4; role++) {
      branch.add(role, offsets[role] * SUBCARRIER, role, 0.4, 0.3);
    }
    assertThat(branch.wrongBits()).isZero();
  }

  /** On a flat channel every code here is unitary, so each bit is plain QPSK. */
  @ParameterizedTest
  @CsvSource({"sf,false", "sf,true", "stfbc,false", "stfbc,true"})
  void errorsAndSoftValuesFollowQpskTheory(String name, boolean apart) {
    AirCode code = code(name, 2, "");
    byte[] bits = bits(code, 6);
    double noise = 64.0 / 52 / 4; // Es/N0 = 4 on a tone: BER Q(2), and the mean LLR is 8
    double gain = Math.sqrt(0.5);
    TestBranch first = new TestBranch(code, bits, noise, 7).add(0, 0, 0, gain, 0);
    TestBranch second = apart ? new TestBranch(code, bits, noise, 8) : first;
    second.add(1, apart ? 1.7 * SUBCARRIER : 0, 0, 0, gain);
    Branch[] others = apart ? new Branch[] {second} : new Branch[0];
    double mean = meanLlr(bits, first.llrs(others));
    assertThat(mean).isCloseTo(8, within(0.2));
    assertThat((double) first.wrongBits(others) / bits.length).isCloseTo(0.02275, within(0.005));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sf", "stfbc"})
  void aRoleMayAppearTwiceAndAPathMayLieOutsideThePrefix(String name) {
    AirCode code = code(name, 2, "");
    byte[] bits = bits(code, 1);
    TestBranch twice =
        new TestBranch(code, bits, 1e-3, 9)
            .add(1, 0.01 * SUBCARRIER, 0, 0.9, 0)
            .add(1, -0.01 * SUBCARRIER, 3, 0, 0.4);
    assertThat(twice.wrongBits()).isZero();
    TestBranch late = new TestBranch(code, bits, 1e-3, 9).add(0, 0, 0, 0.05, 0, 30, 0, 1);
    assertThat(late.wrongBits()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sf", "stfbc"})
  void deadOrBrokenInputGivesZeros(String name) {
    AirCode code = code(name, 2, "");
    byte[] bits = bits(code, 1);
    TestBranch dead =
        new TestBranch(code, bits, 1, 1).add(0, SUBCARRIER, 0, 0, 0).add(1, 0, 0, 0, 0);
    assertThat(dead.llrs()).containsOnly(0f);
    TestBranch broken =
        new TestBranch(code, bits, 1e-3, 1).add(0, SUBCARRIER, 0, 1, 0).add(1, 0, 0, 1, 0);
    Arrays.fill(broken.samples().i(), Float.NaN);
    assertThat(broken.llrs()).containsOnly(0f);
    TestBranch sound =
        new TestBranch(code, bits, 1e-3, 1).add(0, 0.3 * SUBCARRIER, 0, 1, 0).add(1, 0, 0, 1, 0);
    assertThat(sound.wrongBits()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "sf,--gamma 4 --rotation vandermonde,lower gamma",
    "sf,--gamma 3,set rotation to vandermonde",
    "sf,--modulation 16qam,bpsk",
    "stfbc,--symbols 2,use bpsk",
    "stfbc,--spacing 5,must be even",
    "stfbc,--spacing 28,lower spacing",
  })
  void impossibleCodesAreRefusedWithTheCure(String name, String arguments, String cure) {
    assertThatThrownBy(() -> code(name, 2, arguments))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cure);
  }
}
