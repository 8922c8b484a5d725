package io.coopsdr.phy.dsttc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.RootRaisedCosine;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DsttcAirCodeTest {
  private static final int STRIDE = 1200;
  private static final int BITS = DsttcAirCode.SEGMENT_BITS;

  /** One path of a fractional delay, whose phase is new in every segment. */
  private record Ray(int role, double gain, double delaySamples, double cfoCyclesPerSample)
      implements Branch.Link {
    @Override
    public IqBuffer taps(int segment) {
      IqBuffer taps = new IqBuffer(Branch.TAPS);
      for (int l = 0; l < Branch.TAPS; l++) {
        double t = Math.PI * (l - Branch.PRECURSOR - delaySamples);
        double window = Math.abs(t) < 8 * Math.PI ? 0.5 + 0.5 * Math.cos(t / 8) : 0;
        taps.i()[l] = (float) (gain * window * (t == 0 ? 1 : Math.sin(t) / t));
      }
      Mixer.rotate(taps, 0, Branch.TAPS, 0, 0.137 * segment * (role + 1));
      return taps;
    }
  }

  private record Heard(IqBuffer samples, float noise, List<Branch.Link> links) implements Branch {
    @Override
    public int start(int segment) {
      return MARGIN_SAMPLES + segment * STRIDE;
    }

    @Override
    public float noisePower(int segment) {
      return noise;
    }

    @Override
    public int spanSamples() {
      return MAX_SPAN_SAMPLES;
    }
  }

  private int segments = 2;
  private final byte[] bits = new byte[17 * BITS];
  private final GaussianNoise noise = new GaussianNoise(5);

  DsttcAirCodeTest() {
    Random random = new Random(2);
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) random.nextInt(2);
    }
  }

  private static AirCode code(int relays, String arguments, LaneKernels kernels) {
    Options options = Options.parse(AirSettings.OPTIONS, arguments);
    return new DsttcAirCode(AirSettings.of(relays, options), kernels);
  }

  private static AirCode code(int relays, String arguments) {
    return code(relays, arguments, LaneKernels.best());
  }

  /** The equation of {@link Branch}, term by term. */
  private Heard hear(AirCode code, double noisePower, Ray... rays) {
    Heard heard = new Heard(new IqBuffer(segments * STRIDE), (float) noisePower, List.of(rays));
    IqBuffer sent = new IqBuffer(segments * STRIDE);
    for (Ray ray : rays) {
      code.modulate(ray.role, bits, segments, sent, 0, STRIDE);
      for (int s = 0; s < segments; s++) {
        IqBuffer taps = ray.taps(s);
        IqBuffer echo = new IqBuffer(code.segmentSamples() + Branch.TAPS);
        for (int l = 0; l < Branch.TAPS; l++) {
          Samples.addScaled(
              sent, s * STRIDE, taps.i()[l], taps.q()[l], echo, l, code.segmentSamples());
        }
        double cfo = ray.cfoCyclesPerSample;
        Mixer.rotate(echo, 0, echo.length(), cfo, -Branch.PRECURSOR * cfo);
        Samples.addScaled(
            echo, 0, 1, 0, heard.samples, heard.start(s) - Branch.PRECURSOR, echo.length());
      }
    }
    noise.add(heard.samples, 0, segments * STRIDE, noisePower);
    return heard;
  }

  private float[] llrs(AirCode code, Branch... branches) {
    float[] llrs = new float[segments * BITS];
    code.demodulate(new Reception(segments, List.of(branches)), llrs);
    return llrs;
  }

  private double errorRate(float[] llrs) {
    int errors = 0;
    for (int i = 0; i < llrs.length; i++) {
      errors += llrs[i] * (2 * bits[i] - 1) > 0 ? 0 : 1;
    }
    return (double) errors / llrs.length;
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
    segments = 17;
    AirCode code = code(1, "");
    float[] llrs = llrs(code, hear(code, 2, new Ray(0, 1, 0.37, 0.01)));
    assertThat(errorRate(llrs)).isCloseTo(0.5 * Erf.erfc(1), withinPercentage(10));
    double sum = 0;
    for (int i = 0; i < llrs.length; i++) {
      sum += llrs[i] * (2 * bits[i] - 1);
    }
    assertThat(sum / llrs.length).isCloseTo(4, withinPercentage(3));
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
    segments = 1;
    AirCode code = code(relays, arguments);
    for (int subset = 1; subset < 1 << relays; subset++) {
      List<Ray> rays = new ArrayList<>();
      for (int role = 0; role < relays; role++) {
        if ((subset & (1 << role)) != 0) {
          rays.add(new Ray(role, role % 2 == 0 ? 1 : -1, 0.8 * role, 1e-4 * role));
        }
      }
      assertThat(errorRate(llrs(code, hear(code, 0.05, rays.toArray(Ray[]::new))))).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0.003", "1.5, -0.05", "3.2, 0.12", "13.4, 0.02", "31, 0"})
  void relaysMayBeFarApartInDelayAndFrequency(double delaySamples, double cfo) {
    AirCode code = code(2, "");
    Heard heard = hear(code, 0.05, new Ray(0, 0.6, 0, -cfo), new Ray(1, 0.8, delaySamples, cfo));
    assertThat(errorRate(llrs(code, heard))).isZero();
  }

  @ParameterizedTest
  @CsvSource({"8", "10.5", "20", "21"})
  void equalRelaysBeyondTheTrellisAreToldApart(double delaySamples) {
    AirCode code = code(2, "");
    Heard heard = hear(code, 0.1, new Ray(0, 0.7, 0, 0), new Ray(1, 0.7, delaySamples, 0));
    assertThat(errorRate(llrs(code, heard))).isZero();
  }

  @Test
  void branchesAddAsMaximalRatioCombiningDoes() {
    segments = 17;
    AirCode code = code(1, "");
    Heard weak = hear(code, 8, new Ray(0, 1, 0.5, 0));
    Heard strong = hear(code, 2 / 3.0, new Ray(0, 0.5, 0, 0.02));
    assertThat(errorRate(llrs(code, weak, strong)))
        .isCloseTo(0.5 * Erf.erfc(1), withinPercentage(10));
  }

  @Test
  void theTwinsAgree() {
    AirCode code = code(2, "");
    Heard heard = hear(code, 0.5, new Ray(0, 1, 0.3, 0.002), new Ray(1, 0.7, 11.6, -0.001));
    assertThat(llrs(code, heard))
        .containsExactly(llrs(code(2, "", new PlainLaneKernels()), heard), within(0.02f));
  }

  @Test
  void aRuinedSegmentSaysNothingAndSparesTheOthers() {
    AirCode code = code(2, "");
    Heard heard = hear(code, 0.05, new Ray(0, 1, 0, 0), new Ray(1, 0.5, 20, 0));
    heard.samples.i()[heard.start(1) + 300] = Float.NaN;
    float[] llrs = llrs(code, heard);
    assertThat(errorRate(Arrays.copyOf(llrs, BITS))).isZero();
    assertThat(Arrays.copyOfRange(llrs, BITS, 2 * BITS)).containsOnly(0f);
    assertThat(llrs(code, hear(code, 1, new Ray(0, 0, 0, 0)))).containsOnly(0f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--generators 5,7,3 | need 2 generators",
        "--generators 1775,1377 | needs 1024 states",
        "--feedback 8 | octal",
        "--feedback 7777 | needs 4096 states"
      })
  void impossibleCodesAreRefusedWithTheCause(String arguments, String cause) {
    assertThatThrownBy(() -> code(2, arguments))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
