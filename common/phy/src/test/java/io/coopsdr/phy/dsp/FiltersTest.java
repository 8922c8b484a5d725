package io.coopsdr.phy.dsp;

import static io.coopsdr.phy.dsp.Signals.assertFollows;
import static io.coopsdr.phy.dsp.Signals.at;
import static io.coopsdr.phy.dsp.Signals.phasor;
import static io.coopsdr.phy.dsp.Signals.random;
import static io.coopsdr.phy.dsp.Signals.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

class FiltersTest {
  private final IqBuffer x = random(200, 1);
  private final IqBuffer taps = random(40, 2);

  @Test
  void firFollowsTheConvolutionSum() {
    for (int length : new int[] {1, 7}) {
      for (int count : new int[] {5, 37, 53, 71}) {
        IqBuffer out = random(80, 3), zero = new IqBuffer(80);
        Fir.filter(taps, length, x, 6, out, 2, count);
        assertFollows(
            out, 2, count, 1e-5, n -> sum(length, l -> at(taps, l).multiply(at(x, 6 + n - l))));
        Fir.subtract(taps, length, x, 6, out, 2, count);
        Fir.add(taps.i(), length, x, 6, out, 2, count);
        assertFollows(
            out, 2, count, 1e-5, n -> sum(length, l -> at(x, 6 + n - l).multiply(taps.i()[l])));
        Fir.subtract(taps.i(), length, x, 6, out, 2, count);
        assertFollows(out, 2, count, 1e-5, n -> at(zero, n));
      }
    }
  }

  @Test
  void correlationsFollowTheirSums() {
    IqBuffer out = random(80, 3);
    Correlator.cross(taps, 3, 37, x, 5, 71, out, 2);
    assertFollows(
        out,
        2,
        71,
        1e-4,
        d -> sum(37, n -> at(x, 5 + d + n).multiply(at(taps, 3 + n).conjugate())));
    Correlator.delayed(x, 5, 16, 20, 4, out, 2);
    assertFollows(
        out,
        2,
        4,
        1e-4,
        b -> sum(20, n -> at(x, 21 + 20 * b + n).multiply(at(x, 5 + 20 * b + n).conjugate())));
  }

  @Test
  void fractionalDelayShiftsATone() {
    float[] delay = new float[32];
    WindowedSinc.fractionalDelay(15.3, delay);
    IqBuffer out = new IqBuffer(20);
    Fir.filter(delay, 32, Signals.of(60, n -> phasor(0.42 * n)), 40, out, 0, 20);
    assertFollows(out, 0, 20, 1e-3, n -> phasor(0.42 * (40 + n - 15.3)));
  }

  @Test
  void resamplerKeepsTonesInPlaceAndRemovesAliases() {
    for (double step : new double[] {0.25, 0.9, 1, 2.4 / 2, 4}) {
      double frequency = 0.42 / Math.max(step, 1);
      IqBuffer out = resample(Signals.of(400, n -> phasor(frequency * n)), step, 400);
      assertThat(out.length()).isEqualTo((int) Math.ceil(400 / step));
      int edge = out.length() / 4;
      assertFollows(out, edge, 2 * edge, 1e-3, m -> phasor(frequency * step * (edge + m)));
    }
    IqBuffer alias = resample(Signals.of(400, n -> phasor(0.575 / 4 * n)), 4, 400);
    assertFollows(alias, 25, 50, 4e-4, m -> Complex.ZERO);
  }

  @Test
  void resamplerIgnoresBlockSizes() {
    IqBuffer in = random(5000, 4), whole = resample(in, 7.3, 5000);
    assertThat(resample(in, 7.3, 1).i()).isEqualTo(whole.i());
    assertThat(resample(in, 7.3, 77).q()).isEqualTo(whole.q());
    assertThatThrownBy(() -> new Resampler(1e9, 1)).isInstanceOf(BadInputException.class);
  }

  private static IqBuffer resample(IqBuffer in, double step, int block) {
    Resampler resampler = new Resampler(step, 1);
    IqBuffer out = new IqBuffer(resampler.maxOutput(in.length()));
    int written = 0;
    for (int n = 0; n < in.length(); n += block) {
      written += resampler.process(in, n, Math.min(block, in.length() - n), out, written);
    }
    written += resampler.flush(out, written);
    return Signals.of(written, n -> at(out, n));
  }
}
