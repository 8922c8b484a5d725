package io.coopsdr.phy.zp;

import static io.coopsdr.phy.scheme.AirChecks.meanLlr;
import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static io.coopsdr.phy.scheme.AirChecks.wrongBits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.kit.TestBranch;
import io.coopsdr.phy.scheme.AirChecks;
import io.coopsdr.phy.scheme.AirCode;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZpAirCodeTest {
  private static final int SEGMENTS = 19;
  private static final byte[] BITS = randomBits(SEGMENTS * 512, 1);

  /** The format as the manual states it, sample by sample. */
  @Test
  void sendsTheDocumentedWaveform() {
    int role = 6;
    int block = 19;
    IqBuffer out = new IqBuffer(SEGMENTS * 1000);
    code("--modulation qpsk").modulate(role, BITS, SEGMENTS, out, 0, 1000);
    float[] pulse = SubBand.pulse(1).i();
    for (int n = 0; n < 480; n += 37) {
      double i = 0;
      double q = 0;
      for (int m = 0; m < 128; m++) {
        int t = n - 3 * (m + 5 * 2);
        for (int k = 0; k < 128 && t >= 0 && t <= 36; k++) {
          double shape = pulse[t * Lanes.COUNT] / Math.cos(2 * Math.PI * 0.215 * t);
          double angle =
              2 * Math.PI * (k * m / 128.0 + 0.215 * t + 2 * (7.0 * block + 1) / 17)
                  + Math.atan2(
                      2 * BITS[256 * block + 2 * k + 1] - 1, 2 * BITS[256 * block + 2 * k] - 1);
          i += shape * Math.cos(angle) / Math.sqrt(128);
          q += shape * Math.sin(angle) / Math.sqrt(128);
        }
      }
      assertThat((double) out.i()[9 * 1000 + 480 + n]).isCloseTo(i, within(1e-3));
      assertThat((double) out.q()[9 * 1000 + 480 + n]).isCloseTo(q, within(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, -1", "3, -1", "4, 1", "7, 1"})
  void aRoleHasUnitPowerAndStaysInItsBand(int role, int side) {
    int size = 16 * 960;
    IqBuffer out = new IqBuffer(size);
    code("").modulate(role, BITS, 16, out, 0, 960);
    double energy = Samples.energy(out, 0, size);
    assertThat(energy / (0.8 * size)).isCloseTo(1, within(0.01));
    new Fft(size).forward(out, 0, out, 0);
    int from = (int) (size * (side > 0 ? 0.01 : 1 - AirCode.BAND_EDGE));
    double inBand = Samples.energy(out, from, (int) (size * (AirCode.BAND_EDGE - 0.01))) / size;
    assertThat(1 - inBand / energy).isLessThan(3e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--equalizer zf", "--equalizer fast-zf", "--modulation qpsk"})
  void decodesAnySetOfRolesAnywhereInTheWindow(String options) {
    AirCode code = code(options);
    RandomGenerator random = new SplittableRandom(2);
    byte[] bits = randomBits(3 * 512, 3);
    int wrong = 0;
    for (int roles : new int[] {1, 8, 16, 128, 0x09, 0x0f, 0x18, 0x96, 0xf0, 0xff}) {
      TestBranch branch = branch(code, bits, -40, roles);
      for (int role = 0; role < 8; role++) {
        if ((roles >> role & 1) == 1) {
          double delay = random.nextDouble(code.windowSamples());
          branch.add(role, role < 4 ? 2e-4 : -2e-4, delay, random.nextGaussian(), 0.5);
        }
      }
      wrong += branch.wrongBits();
    }
    assertThat(wrong).isLessThan(options.contains("fast") ? 100 : 30);
  }

  /** True LLRs are as often wrong as they say. */
  @ParameterizedTest
  @CsvSource({
    "'', 0",
    "'', 1e-4",
    "'', 2e-3",
    "'', 0.05",
    "--equalizer zf, 0",
    "--equalizer zf, 2e-3",
    "--equalizer fast-zf, 0",
    "--modulation qpsk, 0"
  })
  void softValuesAreCalibrated(String options, double cfoSpread) {
    AirCode code = code(options);
    TestBranch branch =
        branch(code, BITS, 0, 4)
            .add(0, cfoSpread / 2, 0, 0.7, 0.2, 2.3, 0.1, -0.3)
            .add(1, -cfoSpread / 2, 5.6, -0.3, 0.4);
    float[] llrs = branch.llrs();
    double claimed =
        IntStream.range(0, llrs.length)
            .mapToDouble(n -> 1 / (1 + Math.exp(Math.abs(llrs[n]))))
            .sum();
    assertThat(claimed).isCloseTo(wrongBits(BITS, llrs), withinPercentage(12));
    assertThat(claimed / llrs.length).isLessThan(0.2);
  }

  @Test
  void groupsAndBranchesAddTheirSnrs() {
    AirCode code = code("--modulation qpsk");
    TestBranch both = branch(code, BITS, 0, 5).add(0, 0, 0, 1, 0).add(5, 0.01, 3, 0, 1);
    TestBranch late = branch(code, BITS, 3.01, 6).add(0, 0, 0, -1, 0);
    double mean = meanLlr(BITS, both.llrs(late));
    // A sub-band holds a third of the noise, and a QPSK bit's mean LLR is twice the SNR.
    assertThat(mean).isCloseTo(2 * 3 * (1 + 1 + 0.5), withinPercentage(4));
  }

  @Test
  void relaysInOppositePhaseWhoseSkewUndoesTheShiftDoNotCancel() {
    AirCode code = code("");
    TestBranch branch = branch(code, BITS, -20, 7).add(0, 0, 15, 1, 0).add(1, 0, 0, -1, 0);
    // Of 38 blocks, the sweep leaves only numbers 12 and 29 in opposite phase.
    assertThat(branch.wrongBits()).isLessThanOrEqualTo(2 * 256);
  }

  @Test
  void twoRelaysInOneRoleDecode() {
    AirCode code = code("");
    TestBranch branch = branch(code, BITS, -25, 8).add(0, 1e-3, 0, 1, 0).add(0, -1e-3, 7.5, 0, 0.6);
    assertThat(branch.wrongBits()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--equalizer zf --modulation qpsk", "--equalizer fast-zf"})
  void aDeadChannelSaysNothing(String options) {
    AirCode code = code(options);
    TestBranch branch = branch(code, BITS, 0, 9).add(0, 0, 0, 0, 0);
    assertThat(branch.llrs()).containsExactly(new float[BITS.length], within(1e-3f));
  }

  @Test
  void refusesMoreGroupsThanBands() {
    assertThatThrownBy(() -> code("--group-size 3"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("raise group-size");
  }

  private static AirCode code(String options) {
    return AirChecks.code("zp", 8, options);
  }

  private static TestBranch branch(AirCode code, byte[] bits, double noiseDb, long seed) {
    return new TestBranch(code, bits, Math.pow(10, noiseDb / 10), seed).steady();
  }
}
