package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.LanesTest.noise;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;
import static io.coopsdr.phy.zp.TonePlan.TONES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Band.Carrier;
import io.coopsdr.phy.zp.Equalizer.Kind;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.junit.jupiter.api.Test;

/** The equalisers against Hipparchus's pseudo-inverse of the paper's equation (1), written out. */
class EqualizerTest {
  private static final int LANE = 11;
  private static final int TAPS_PER_RELAY = 8;

  /** The RMS relative error of variances that are exact but for rounding. */
  private static final double EXACT = 1e-3;

  @Test
  void zeroForcingIsThePseudoInverse() {
    check(Kind.ZF.create(), List.of(band(1, 32, 0)), EXACT);
  }

  @Test
  void groupsWithTheirOwnOffsetsAndSizesCombine() {
    check(Kind.ZF.create(), List.of(band(2, 32, 0.003), band(3, 8, -0.01)), EXACT);
  }

  @Test
  void mmseIsTheRegularisedPseudoInverse() {
    check(Kind.MMSE.create(), List.of(band(4, 16, 0)), EXACT);
  }

  /** The estimates are exact at any beat; the variances are approximate, and best at slow ones. */
  @Test
  void carriersMayBeatWithinABand() {
    check(Kind.MMSE.create(), List.of(band(5, 8, 0.001, -0.002)), 0.15);
    check(Kind.MMSE.create(), List.of(band(5, 8, 0.004, -0.011, 0.03)), 0.6);
  }

  @Test
  void oversizedGroupsFollowEquationOne() {
    Equalizer equalizer = new OversizedEqualizer(Kind.ZF, TAPS_PER_RELAY, Overflow.DROP);
    check(equalizer, List.of(band(6, 64, 0.002)), EXACT);
  }

  @Test
  void fastZeroForcingStatesItsTrueVariances() {
    Equalizer equalizer = Kind.FAST_ZF.create();
    List<Carrier> carriers = band(7, 8, 0).carriers();
    equalizer.prepare(List.of(new Band(noise(0, BLOCK), 8, carriers)));
    double[] variance = new double[TONES];
    for (int n = 0; n < BLOCK; n++) {
      IqBuffer impulse = Lanes.rows(BLOCK);
      impulse.i()[n * COUNT + LANE] = 1;
      equalizer.equalize(List.of(new Band(impulse, 8, carriers)));
      for (int k = 0; k < TONES; k++) {
        variance[k] += Math.pow(at(equalizer.matched(), k).norm(), 2);
      }
    }
    for (int k = 0; k < TONES; k++) {
      assertThat(variance[k])
          .isCloseTo(equalizer.precision()[k * COUNT + LANE], withinPercentage(0.5));
    }
  }

  private static Band band(int seed, int taps, double... cfos) {
    List<Carrier> carriers =
        Arrays.stream(cfos)
            .mapToObj(cfo -> new Carrier(noise(seed + Double.hashCode(cfo), taps), cfo))
            .toList();
    return new Band(noise(100 + seed, BLOCK), taps, carriers);
  }

  /** Works in real coordinates; for MMSE an identity matrix is stacked under the channel. */
  private static void check(Equalizer equalizer, List<Band> bands, double varianceTolerance) {
    equalizer.prepare(bands);
    equalizer.equalize(bands);
    int heard = 2 * BLOCK * bands.size();
    double[][] matrix = new double[heard + (equalizer.loading > 0 ? 2 * TONES : 0)][2 * TONES];
    double[] y = new double[matrix.length];
    for (int n = 0; n < heard / 2; n++) {
      Band band = bands.get(n / BLOCK);
      y[2 * n] = at(band.samples(), n % BLOCK).getReal();
      y[2 * n + 1] = at(band.samples(), n % BLOCK).getImaginary();
      writeRow(band, n % BLOCK, matrix[2 * n], matrix[2 * n + 1]);
    }
    for (int n = heard; n < matrix.length; n++) {
      matrix[n][n - heard] = 1;
    }
    DecompositionSolver solver =
        new QRDecomposition(MatrixUtils.createRealMatrix(matrix)).getSolver();
    double[][] pseudoInverse = solver.getInverse().getData();
    double squares = 0;
    for (int k = 0; k < TONES; k++) {
      double error = dot(pseudoInverse[2 * k], pseudoInverse[2 * k]);
      double inverseError = equalizer.precision()[k * COUNT + LANE] + equalizer.loading;
      Complex estimate = at(equalizer.matched(), k).divide(inverseError);
      assertThat(estimate.getReal()).isCloseTo(dot(pseudoInverse[2 * k], y), within(1e-3));
      assertThat(estimate.getImaginary()).isCloseTo(dot(pseudoInverse[2 * k + 1], y), within(1e-3));
      squares += Math.pow(Math.log(error * inverseError), 2);
    }
    assertThat(Math.sqrt(squares / TONES)).isLessThan(varianceTolerance);
  }

  /** Row n of Σ_relays D·H·P·T·Fᴴ. */
  private static void writeRow(Band band, int n, double[] real, double[] imaginary) {
    Complex[] roots = new Complex[TONES];
    Arrays.setAll(roots, k -> ComplexUtils.polar2Complex(Math.pow(TONES, -0.5), k * Math.PI / 64));
    for (Carrier carrier : band.carriers()) {
      for (int tap = 0; tap < band.tapCount(); tap++) {
        int delay = tap % TAPS_PER_RELAY;
        int shift = tap - delay;
        int sample = Math.floorMod(n - delay - shift, BLOCK);
        if (n >= delay && sample < TONES) {
          Complex turn = ComplexUtils.polar2Complex(1, 2 * Math.PI * carrier.cfo() * n);
          Complex gain = at(carrier.taps(), tap).multiply(turn);
          for (int k = 0; k < TONES; k++) {
            Complex entry = gain.multiply(roots[k * sample % TONES]);
            real[2 * k] += entry.getReal();
            real[2 * k + 1] -= entry.getImaginary();
            imaginary[2 * k] += entry.getImaginary();
            imaginary[2 * k + 1] += entry.getReal();
          }
        }
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    return MatrixUtils.createRealVector(a).dotProduct(MatrixUtils.createRealVector(b));
  }

  private static Complex at(IqBuffer x, int row) {
    return new Complex(x.i()[row * COUNT + LANE], x.q()[row * COUNT + LANE]);
  }
}
