package io.coopsdr.phy.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.SplittableRandom;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A tone can be delayed, stretched and shifted by formula, which makes it the oracle. */
class PropagationTest {
  @Test
  void fractionalDelayIsAccurateAcrossTheBand() {
    for (double frequency = -0.42; frequency < 0.421; frequency += 0.035) {
      for (double delay = 0.05; delay < 1; delay += 0.15) {
        assertThat(errorDb(frequency, Paths.of(delay, 1, 0), 0, 0, 200)).isLessThan(-50);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0.41, 0.03, 40", "-0.41, -0.048, -80", "0.2, 0.1, 400"})
  void pathsCarrierAndClockOffsetFollowTheEquation(double frequency, double cfo, double ppm) {
    Paths paths = Paths.of(7.3, 0.2, -0.3, -1.5, 0, 0.9, 2, 0.1, 0.1);
    assertThat(errorDb(frequency, paths, cfo, ppm, 30_000)).isLessThan(-38);
  }

  @Test
  void dopplerGainsMultiplyTheSignal() {
    Fading fading = DelayProfile.rays(0, 3.5).doppler(new SplittableRandom(2), 0, 1.5e-4);
    assertThat(errorDb(0.1, fading, 0.01, 10, 20_000)).isLessThan(-38);
  }

  @Test
  void wholeDelayAddsAnExactCopyAndLeavesOutWhatDoesNotFit() {
    IqBuffer burst = new IqBuffer(new float[] {1, 2, 3, 4, 9}, new float[5]);
    IqBuffer out = new IqBuffer(new float[] {1, 1, 1, 1, 1}, new float[5]);
    Propagation.add(burst, 4, Paths.of(1, 1, 0), 0, 0, out, -2);
    assertThat(out.i()).containsExactly(3, 4, 5, 1, 1);
  }

  @Test
  void outputDoesNotDependOnTheBlocks() {
    IqBuffer burst = noise(1, 3000);
    Paths paths = DelayProfile.rays(0, 1.7, 40).draw(new SplittableRandom(3));
    long far = 1L << 36;
    Propagation propagation =
        new Propagation(burst, 3000, paths, new Propagation.Arrival(far + 20.25, 2, 0.3, 0.02, 90));
    IqBuffer whole = new IqBuffer(3200);
    propagation.addTo(far, whole, 0, 3200);
    for (int block : new int[] {1, 7, 100}) {
      IqBuffer cut = new IqBuffer(3200);
      for (int n = 0; n < 3200; n += block) {
        propagation.addTo(far + n, cut, n, Math.min(block, 3200 - n));
      }
      assertThat(cut.i()).containsExactly(whole.i(), within(1e-4f));
      assertThat(cut.q()).containsExactly(whole.q(), within(1e-4f));
    }
  }

  @Test
  void phaseNoiseDecorrelatesAsALorentzianLine() {
    double linewidth = 1e-3;
    IqBuffer carrier = tone(0, 400_000);
    new PhaseNoise(linewidth, 5).apply(carrier, 0, carrier.length());
    for (int lag : new int[] {0, 30, 200}) {
      double sum = 0;
      for (int n = lag; n < carrier.length(); n++) {
        sum += carrier.i()[n] * carrier.i()[n - lag] + carrier.q()[n] * carrier.q()[n - lag];
      }
      assertThat(sum / carrier.length())
          .isCloseTo(Math.exp(-Math.PI * linewidth * lag), withinPercentage(5));
    }
  }

  @Test
  void frontEndMakesTheTextbookImageAndOffset() {
    IqBuffer samples = tone(0.125, 800);
    new FrontEnd(0.02, -0.01, 0.5, 3).apply(samples, 0, 800);
    double g = Math.pow(10, 0.5 / 20);
    double cross = 2 * g * Math.cos(Math.toRadians(3));
    assertThat(line(samples, -0.125).norm() / line(samples, 0.125).norm())
        .isCloseTo(Math.sqrt((1 + g * g - cross) / (1 + g * g + cross)), withinPercentage(0.1));
    assertThat(line(samples, 0).subtract(new Complex(0.02, -0.01)).norm()).isLessThan(1e-6);
  }

  @Test
  void eightBitsRoundAndClip() {
    IqBuffer samples = new IqBuffer(new float[] {0.003f, 0.005f, 3}, new float[] {-3, -0.5f, 0});
    FrontEnd.roundToEightBits(samples, 0, 3);
    assertThat(samples.i()).containsExactly(0, 1 / 128f, 127 / 128f);
    assertThat(samples.q()).containsExactly(-1, -0.5f, 0);
  }

  private static double errorDb(double frequency, Fading paths, double cfo, double ppm, int count) {
    double start = 10.25;
    IqBuffer out = new IqBuffer(count);
    Propagation.add(tone(frequency, count), count, paths, cfo, ppm, out, start);
    double[] i = new double[paths.pathCount()];
    double[] q = new double[paths.pathCount()];
    double error = 0;
    double power = 0;
    for (int n = 50; n < count - 50; n += 3) {
      paths.gainsAt(n, i, q);
      Complex expected = Complex.ZERO;
      for (int p = 0; p < i.length; p++) {
        double t = (n - start - paths.delaySamples(p)) * (1 + ppm * 1e-6);
        expected =
            expected.add(new Complex(i[p], q[p]).multiply(turn(frequency * t + cfo * (n - start))));
      }
      error += Math.pow(expected.subtract(new Complex(out.i()[n], out.q()[n])).norm(), 2);
      power += Math.pow(expected.norm(), 2);
    }
    return 10 * Math.log10(error / power);
  }

  private static Complex line(IqBuffer samples, double frequency) {
    Complex sum = Complex.ZERO;
    for (int n = 0; n < samples.length(); n++) {
      sum = sum.add(new Complex(samples.i()[n], samples.q()[n]).multiply(turn(-frequency * n)));
    }
    return sum.divide(samples.length());
  }

  private static Complex turn(double cycles) {
    return new Complex(Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles));
  }

  private static IqBuffer tone(double frequency, int count) {
    IqBuffer tone = new IqBuffer(count);
    for (int n = 0; n < count; n++) {
      tone.i()[n] = (float) Math.cos(2 * Math.PI * frequency * n);
      tone.q()[n] = (float) Math.sin(2 * Math.PI * frequency * n);
    }
    return tone;
  }

  private static IqBuffer noise(long seed, int count) {
    IqBuffer noise = new IqBuffer(count);
    new GaussianNoise(seed).add(noise, 0, count, 1);
    return noise;
  }
}
