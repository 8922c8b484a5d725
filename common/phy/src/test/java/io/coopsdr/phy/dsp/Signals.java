package io.coopsdr.phy.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;

/** Test signals, and comparison with a formula worked out in double precision. */
final class Signals {
  private Signals() {}

  static IqBuffer random(int length, long seed) {
    Random random = new Random(seed);
    return of(length, n -> new Complex(random.nextGaussian(), random.nextGaussian()));
  }

  static IqBuffer of(int length, IntFunction<Complex> formula) {
    IqBuffer x = new IqBuffer(length);
    for (int n = 0; n < length; n++) {
      Complex value = formula.apply(n);
      x.i()[n] = (float) value.getReal();
      x.q()[n] = (float) value.getImaginary();
    }
    return x;
  }

  static Complex at(IqBuffer x, int n) {
    return new Complex(x.i()[n], x.q()[n]);
  }

  static Complex phasor(double cycles) {
    double angle = 2 * Math.PI * (cycles % 1);
    return new Complex(Math.cos(angle), Math.sin(angle));
  }

  static Complex sum(int count, IntFunction<Complex> term) {
    Complex sum = Complex.ZERO;
    for (int n = 0; n < count; n++) {
      sum = sum.add(term.apply(n));
    }
    return sum;
  }

  static void assertFollows(
      IqBuffer x, int offset, int count, double tolerance, IntFunction<Complex> formula) {
    double worst = 0;
    for (int n = 0; n < count; n++) {
      worst = Math.max(worst, at(x, offset + n).subtract(formula.apply(n)).norm());
    }
    assertThat(worst).as("worst error in %d samples", count).isBetween(0.0, tolerance);
  }
}
