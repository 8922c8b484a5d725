package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.scheme.AirChecks.meanLlr;
import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static io.coopsdr.phy.scheme.AirChecks.wrongBits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.RootRaisedCosine;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.kit.TestBranch;
import io.coopsdr.phy.scheme.AirChecks;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DsttcAirCodeTest {

  private static final int BITS = DsttcAirCode.SEGMENT_BITS;

  private final byte[] bits = randomBits(17 * BITS, 2);

  private static AirCode code(int relays, String arguments) {
    return AirChecks.code("dsttc", relays, arguments);
  }

  private TestBranch branch(AirCode code, int segments, double noisePower, long seed) {
    return new TestBranch(code, Arrays.copyOf(bits, segments * BITS), noisePower, seed);
  }

  private double errorRate(float[] llrs) {
    return (double) wrongBits(bits, llrs) / llrs.length;
  }

  /** The format as docs/dsttc.md states it, for relay 2 of 2: generator 2 and feedback 5. */
  @Test
  void aSegmentFollowsTheDocumentedFormat() {
    int[] u = new int[BITS + 2];
    IqBuffer expected = new IqBuffer(1044);
    float[] pulse = RootRaisedCosine.taps(0.6, 2, 8);
    for (int k = 0; k < BITS + 2; k++) {
      u[k] = k >= BITS ? 0 : bits[k] ^ (k >= 2 ? u[k - 2] : 0);
      int symbol = 1 - 2 * (k >= 1 ? u[k - 1] : 0);
      for (int t = 0; t < pulse.length; t++) {
        double angle = 2 * Math.PI * (2 * k + t) / 2048;
        expected.i()[2 * k + t] += (float) (symbol * pulse[t] * Math.cos(angle));
        expected.q()[2 * k + t] += (float) (symbol * pulse[t] * Math.sin(angle));
      }
    }
    AirCode code = code(2, "");
    IqBuffer sent = new IqBuffer(code.segmentSamples());
    code.modulate(1, bits, 1, sent, 0, 0);
    assertThat(sent.i()).containsExactly(expected.i(), within(1e-4f));
    assertThat(sent.q()).containsExactly(expected.q(), within(1e-4f));
  }

  @Test
  void segmentsHaveUnitPowerInsideTheBand() {
    AirCode code = code(4, "");
    IqBuffer sent = new IqBuffer(code.segmentSamples());
    code.modulate(3, bits, 1, sent, 0, 0);
    assertThat(Samples.energy(sent, 0, sent.length()) / (2.0 * (BITS + 4)))
        .isCloseTo(1, within(0.01));
    IqBuffer tone = new IqBuffer(sent.length());
    double outside = 0;
    for (int bin = (int) (AirCode.BAND_EDGE * 2048); bin < (1 - AirCode.BAND_EDGE) * 2048; bin++) {
      Mixer.rotate(sent, 0, tone, 0, sent.length(), -bin / 2048.0, 0);
      double re = 0;
      double im = 0;
      for (int n = 0; n < tone.length(); n++) {
        re += tone.i()[n];
        im += tone.q()[n];
      }
      outside += (re * re + im * im) / 2048;
    }
    assertThat(outside / sent.length()).isLessThan(1e-4);
  }

  @Test
  void aLoneRelayMeetsTheTheoryOfBpskAndItsSoftBitsAreCalibrated() {

    AirCode code = code(1, "");
    float[] llrs = branch(code, 17, 2, 5).add(0, 0.01, 0.37, 1, 0).llrs();
    assertThat(errorRate(llrs)).isCloseTo(0.5 * Erf.erfc(1), withinPercentage(10));
    assertThat(meanLlr(bits, llrs)).isCloseTo(4, withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource({
    "2, ''",
    "3, ''",
    "4, ''",
    "2, --generators table --feedback 1",
    "4, --generators table"
  })
  void everySubsetOfRelaysDecodes(int relays, String arguments) {

    AirCode code = code(relays, arguments);
    for (int subset = 1; subset < 1 << relays; subset++) {
      TestBranch branch = branch(code, 1, 0.05, subset);
      for (int role = 0; role < relays; role++) {
        if ((subset & (1 << role)) != 0) {
          branch.add(role, 1e-4 * role, 0.8 * role, role % 2 == 0 ? 1 : -1, 0);
        }
      }
      assertThat(branch.wrongBits()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0.003", "1.5, -0.05", "3.2, 0.12", "13.4, 0.02", "31, 0"})
  void relaysMayBeFarApartInDelayAndFrequency(double delaySamples, double cfo) {
    AirCode code = code(2, "");
    TestBranch heard =
        branch(code, 2, 0.05, 5).add(0, -cfo, 0, 0.6, 0).add(1, cfo, delaySamples, 0.8, 0);
    assertThat(heard.wrongBits()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"8", "10.5", "20", "21"})
  void equalRelaysBeyondTheTrellisAreToldApart(double delaySamples) {
    AirCode code = code(2, "");
    TestBranch heard = branch(code, 2, 0.1, 5).add(0, 0, 0, 0.7, 0).add(1, 0, delaySamples, 0.7, 0);
    assertThat(heard.wrongBits()).isZero();
  }

  @Test
  void branchesAddAsMaximalRatioCombiningDoes() {

    AirCode code = code(1, "");
    TestBranch weak = branch(code, 17, 8, 5).add(0, 0, 0.5, 1, 0);
    TestBranch strong = branch(code, 17, 2 / 3.0, 6).add(0, 0.02, 0, 0.5, 0);
    assertThat(errorRate(weak.llrs(strong))).isCloseTo(0.5 * Erf.erfc(1), withinPercentage(10));
  }

  @Test
  void theTwinsAgree() {
    AirCode code = code(2, "");
    TestBranch heard =
        branch(code, 2, 0.5, 5).add(0, 0.002, 0.3, 1, 0).add(1, -0.001, 11.6, 0.7, 0);
    AirSettings settings = AirSettings.of(2, Options.parse(AirSettings.OPTIONS, ""));
    float[] plain = new float[2 * BITS];
    new DsttcAirCode(settings, new PlainLaneKernels())
        .demodulate(new Reception(2, List.of(heard)), plain);
    assertThat(heard.llrs()).containsExactly(plain, within(0.02f));
  }

  @Test
  void aRuinedSegmentSaysNothingAndSparesTheOthers() {
    AirCode code = code(2, "");
    TestBranch heard = branch(code, 2, 0.05, 5).add(0, 0, 0, 1, 0).add(1, 0, 20, 0.5, 0);
    heard.samples().i()[heard.start(1) + 300] = Float.NaN;
    float[] llrs = heard.llrs();
    assertThat(errorRate(Arrays.copyOf(llrs, BITS))).isZero();
    assertThat(Arrays.copyOfRange(llrs, BITS, 2 * BITS)).containsOnly(0f);
    assertThat(branch(code, 2, 1, 5).add(0, 0, 0, 0, 0).llrs()).containsOnly(0f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--generators 5,7,3 | need 2 generators",
        "--generators 1775,1377 | needs 1024 states",
        "--feedback 8 | octal",
        "--tracking fast | one of on, off",
        "--feedback 7777 | needs 4096 states"
      })
  void impossibleCodesAreRefusedWithTheCause(String arguments, String cause) {
    assertThatThrownBy(() -> code(2, arguments))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
