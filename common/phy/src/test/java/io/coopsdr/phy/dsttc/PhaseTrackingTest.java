package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.scheme.AirChecks.meanLlr;
import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static io.coopsdr.phy.scheme.AirChecks.wrongBits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.kit.TestBranch;
import io.coopsdr.phy.scheme.AirChecks;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The detector is told each gain at a segment's two ends, and must find the rest in the data. */
class PhaseTrackingTest {
  private static final int BITS = DsttcAirCode.SEGMENT_BITS;

  /** One more than the lanes hold. */
  private static final int SEGMENTS = 17;

  /** A radian from one end of a segment to the other, as a line 320 Hz wide gives at 2 MS/s. */
  private static final double WANDER_PER_SAMPLE = 1e-3;

  private final byte[] bits = randomBits(SEGMENTS * BITS, 2);
  private final Random random = new Random(3);

  private TestBranch branch(int relays, double noisePower) {
    return new TestBranch(AirChecks.code("dsttc", relays, ""), bits, noisePower, random.nextLong());
  }

  private TestBranch noisyOscillators(int relays, double noisePower) {
    return branch(relays, noisePower)
        .moving(
            WANDER_PER_SAMPLE,
            gains ->
                new PhaseNoise(WANDER_PER_SAMPLE / (2 * Math.PI), random.nextLong())
                    .apply(gains, 0, gains.length()));
  }

  private static Consumer<IqBuffer> turning(int cycles) {
    return gains -> Mixer.rotate(gains, 0, gains.length(), cycles / (gains.length() - 1.0), 0);
  }

  private static float[] llrs(LaneKernels kernels, int relays, String options, Branch... branches) {
    float[] llrs = new float[SEGMENTS * BITS];
    new DsttcAirCode(AirSettings.of(relays, Options.parse(AirSettings.OPTIONS, options)), kernels)
        .demodulate(new Reception(SEGMENTS, List.of(branches)), llrs);
    return llrs;
  }

  private double errorRate(float[] llrs) {
    return (double) wrongBits(bits, llrs) / llrs.length;
  }

  private double untrackedErrorRate(int relays, Branch... branches) {
    return errorRate(llrs(LaneKernels.best(), relays, "--tracking off", branches));
  }

  @Test
  void aLoneRelayWithPhaseNoiseMeetsTheTheoryOfCoherentBpsk() {
    TestBranch heard = noisyOscillators(1, 1).add(0, 0.01, 0.37, 1, 0);
    double theory = 0.5 * Erf.erfc(Math.sqrt(2));
    assertThat(errorRate(heard.llrs())).isCloseTo(theory, withinPercentage(20));
    assertThat(meanLlr(bits, heard.llrs())).isCloseTo(8, withinPercentage(5));
    assertThat(untrackedErrorRate(1, heard)).isGreaterThan(1.5 * theory);
  }

  @ParameterizedTest
  @CsvSource({"2, 0, 0", "2, 0.7, 1e-4", "2, 3.3, 0.03", "3, 1.2, -0.004", "4, 0.6, 1e-4"})
  void everyRelaysOscillatorIsFollowed(int relays, double delaySamples, double cfo) {
    TestBranch heard = noisyOscillators(relays, 0.1);
    for (int role = 0; role < relays; role++) {
      heard.add(role, cfo * role, delaySamples * role, 1 / Math.sqrt(relays), 0);
    }
    assertThat(heard.wrongBits()).isZero();
    assertThat(untrackedErrorRate(relays, heard)).isGreaterThan(0.002);
  }

  /** Both are back where they began by the next pilot, and no common phase would fit the two. */
  @Test
  void relaysThatTurnOppositeWaysAreFollowedSeparately() {
    TestBranch heard = branch(2, 0.05);
    heard.moving(0.01, turning(1)).add(0, 0, 0, 0.7, 0);
    heard.moving(0.01, turning(-1)).add(1, 0, 1.4, 0, 0.7);
    assertThat(heard.wrongBits()).isZero();
    assertThat(untrackedErrorRate(2, heard)).isGreaterThan(0.2);
  }

  /** Its gain goes from 1 to −1, and passes zero much later than a line between the two would. */
  @Test
  void aRelayIsFollowedThroughAFade() {
    TestBranch heard = branch(2, 0.02).add(1, 0, 1.4, 0, 0.4);
    Consumer<IqBuffer> fade =
        gains -> {
          for (int n = 0; n < gains.length(); n++) {
            gains.i()[n] -= (float) (2 * Math.pow(n / (gains.length() - 1.0), 3));
          }
        };
    heard.moving(0, fade).add(0, 0, 0, 1, 0);
    assertThat(heard.wrongBits()).isZero();
    assertThat(untrackedErrorRate(2, heard)).isGreaterThan(0.05);
  }

  @Test
  void aRelayBeyondTheTrellisIsFollowedToo() {
    TestBranch heard = noisyOscillators(2, 0.1).add(0, 0, 0, 0.7, 0).add(1, 0, 20.3, 0.7, 0);
    assertThat(errorRate(heard.llrs())).isLessThan(untrackedErrorRate(2, heard) / 5);
  }

  @Test
  void eachBranchHasItsOwnLoopAndTheyStillAddCoherently() {
    TestBranch one = noisyOscillators(1, 2).add(0, 0, 0.5, 1, 0);
    TestBranch other = noisyOscillators(1, 0.5).add(0, 0.02, 0, 0, 0.5);
    assertThat(errorRate(one.llrs(other)))
        .isCloseTo(0.5 * Erf.erfc(Math.sqrt(2)), withinPercentage(20));
  }

  @Test
  void theTwinsAgree() {
    TestBranch heard = noisyOscillators(2, 0.1).add(0, 0.002, 0.3, 0.7, 0).add(1, 0, 2.6, 0.7, 0);
    assertThat(heard.llrs())
        .containsExactly(llrs(new PlainLaneKernels(), 2, "", heard), within(0.1f));
  }

  @Test
  void aRuinedSegmentSaysNothingAndSparesTheOthers() {
    TestBranch heard = noisyOscillators(2, 0.05).add(0, 0, 0, 0.7, 0).add(1, 0, 1, 0.7, 0);
    heard.samples().i()[heard.start(0) + 300] = Float.NaN;
    float[] llrs = heard.llrs();
    assertThat(Arrays.copyOf(llrs, BITS)).containsOnly(0f);
    assertThat(wrongBits(bits, llrs)).isEqualTo(BITS);
  }

  /** The same readings, pilots and walk as one weighted least-squares problem. */
  @Test
  void theLoopEndsAtTheLeastSquaresTrack() {
    int blocks = 12, lane = 3;
    double startVariance = 0.05, endVariance = 0.2, wander = 32 * WANDER_PER_SAMPLE;
    GainLoop loop = new GainLoop(blocks * GainLoop.BLOCK_STEPS, blocks);
    loop.start(
        lane,
        new GainMotion(
            new GainMotion.Edge(1, 0, startVariance),
            new GainMotion.Edge(1, 0, endVariance),
            WANDER_PER_SAMPLE));
    RealMatrix normal = MatrixUtils.createRealMatrix(blocks, blocks);
    RealVector sums = new ArrayRealVector(blocks);
    normal.addToEntry(0, 0, 1 / (startVariance + wander));
    normal.addToEntry(blocks - 1, blocks - 1, 1 / (endVariance + wander));
    float[] errors = LaneKernels.rows(2), energies = LaneKernels.rows(1);
    for (int block = 0; block < blocks; block++) {
      if (block > 0) {
        loop.predict(block, block - 1);
        normal.addToEntry(block, block, 1 / wander);
        normal.addToEntry(block - 1, block - 1, 1 / wander);
        normal.addToEntry(block, block - 1, -1 / wander);
        normal.addToEntry(block - 1, block, -1 / wander);
      }
      float reading = (float) random.nextGaussian();
      energies[lane] = random.nextInt(40);
      errors[LANES + lane] = energies[lane] * (reading - imaginary(loop, block, lane));
      loop.measure(block, errors, energies);
      normal.addToEntry(block, block, energies[lane] / 2);
      sums.setEntry(block, reading * energies[lane] / 2);
    }
    loop.smooth();
    RealVector track = new LUDecomposition(normal).getSolver().solve(sums);
    for (int block = 0; block < blocks; block++) {
      assertThat((double) imaginary(loop, block, lane))
          .isCloseTo(track.getEntry(block), within(1e-4));
    }
  }

  private static float imaginary(GainLoop loop, int block, int lane) {
    return loop.gains[(2 * block + 1) * LANES + lane];
  }
}
