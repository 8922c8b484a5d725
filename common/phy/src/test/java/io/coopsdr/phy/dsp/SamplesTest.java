package io.coopsdr.phy.dsp;

import static io.coopsdr.phy.dsp.Signals.assertFollows;
import static io.coopsdr.phy.dsp.Signals.at;
import static io.coopsdr.phy.dsp.Signals.phasor;
import static io.coopsdr.phy.dsp.Signals.random;
import static io.coopsdr.phy.dsp.Signals.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.internal.Oscillator;
import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

class SamplesTest {
  private static final int[] COUNTS = {0, 1, 15, 16, 67};
  private final IqBuffer a = random(80, 1);
  private final IqBuffer b = random(80, 2);

  @Test
  void elementWiseOperationsFollowTheirFormulasAndStayInRange() {
    Complex gain = new Complex(0.5, -2);
    for (int count : COUNTS) {
      IqBuffer out = new IqBuffer(80);
      Samples.multiply(a, 1, b, 2, out, 3, count);
      assertFollows(out, 3, count, 1e-5, n -> at(a, n + 1).multiply(at(b, n + 2)));
      Samples.multiplyConjugate(a, 1, b, 2, out, 3, count);
      assertFollows(out, 3, count, 1e-5, n -> at(a, n + 1).multiply(at(b, n + 2).conjugate()));
      Samples.scale(a, 1, 0.5f, -2, out, 3, count);
      Samples.addScaled(b, 2, 0.5f, -2, out, 3, count);
      Samples.addConstant(out, 3, 0.5f, -2, out, 3, count);
      assertFollows(out, 3, count, 1e-5, n -> at(a, n + 1).add(at(b, n + 2)).add(1).multiply(gain));
      Samples.magnitudeSquared(a, 1, out.i(), 3, count);
      Samples.magnitudeSquared(b, 2, out.q(), 3, count);
      assertFollows(
          out,
          3,
          count,
          1e-5,
          n -> new Complex(Math.pow(at(a, n + 1).norm(), 2), Math.pow(at(b, n + 2).norm(), 2)));
      out.clear(3, count);
      assertThat(Samples.energy(out, 0, 80)).isZero();
    }
  }

  @Test
  void sumsFollowTheirFormulas() {
    IqBuffer out = new IqBuffer(2);
    for (int count : COUNTS) {
      Samples.dot(a, 1, b, 2, count, out, 1);
      assertFollows(
          out, 1, 1, 1e-4, k -> sum(count, n -> at(a, n + 1).multiply(at(b, n + 2).conjugate())));
      Samples.mean(a, 1, count, out, 1);
      assertFollows(out, 1, 1, 1e-6, k -> sum(count, n -> at(a, n + 1).divide(count)));
      double energy = sum(count, n -> at(a, n + 1).multiply(at(a, n + 1).conjugate())).getReal();
      assertThat(Samples.energy(a, 1, count)).isCloseTo(energy, within(1e-4));
    }
  }

  @Test
  void sanitizeZeroesOnlyTheWildSamples() {
    for (float wild : new float[] {Float.NaN, Float.NEGATIVE_INFINITY, 1e38f, -2e6f}) {
      IqBuffer x = random(80, 1);
      x.i()[2] = x.q()[20] = x.q()[66] = wild;
      Samples.sanitize(x, 0, 67);
      assertFollows(x, 0, 80, 0, n -> n == 2 || n == 20 || n == 66 ? Complex.ZERO : at(a, n));
    }
  }

  @Test
  void mixerCarriesItsPhaseFromCallToCall() {
    double frequency = -0.123456789, phase = 0.5;
    IqBuffer out = new IqBuffer(80);
    for (int count : COUNTS) {
      double start = phase;
      phase = Mixer.rotate(a, 1, out, 3, count, frequency, phase);
      assertFollows(out, 3, count, 5e-6, n -> at(a, n + 1).multiply(phasor(start + n * frequency)));
    }
    assertThat(phasor(phase).subtract(phasor(0.5 + 99 * frequency)).norm()).isLessThan(1e-12);
  }

  @Test
  void oscillatorFollowsItsPhasorAtAnyLengthAndAfterRetuning() {
    Oscillator oscillator = new Oscillator();
    IqBuffer x = Signals.random(5000, 4), out = new IqBuffer(5000);
    for (int count : new int[] {0, 5, 48, 71, 4501}) {
      for (double frequency : new double[] {-0.123456789, 0.49, 0.49, 0}) {
        oscillator.rotate(x, 1, out, 3, count, frequency, 7.3, 0.5f);
        assertFollows(
            out,
            3,
            count,
            5e-6,
            n -> at(x, n + 1).multiply(phasor(7.3 + n * frequency)).multiply(0.5));
      }
    }
  }

  @Test
  void mixerDoesNotDriftInALongCall() {
    int count = 200_001;
    IqBuffer x = new IqBuffer(count);
    Arrays.fill(x.i(), 1);
    Mixer.rotate(x, 0, count, 0.37, 0);
    assertFollows(x, count - 40, 40, 1e-6, n -> phasor(0.37 * (count - 40 + n)));
  }
}
