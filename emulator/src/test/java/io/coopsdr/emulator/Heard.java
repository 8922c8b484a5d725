package io.coopsdr.emulator;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/** Measurements on received samples. */
record Heard(IqBuffer samples) {
  /** A burst of bare carrier at the nominal power. */
  static IqBuffer carrier(int count) {
    IqBuffer burst = new IqBuffer(count);
    Arrays.fill(burst.i(), 0.2f);
    return burst;
  }

  double power(int from, int to) {
    return Samples.energy(samples, from, to - from) / (to - from);
  }

  /** The mean of x[n + lag] conj(x[n]), as its real and imaginary part. */
  double[] correlation(int from, int to, int lag) {
    IqBuffer sum = new IqBuffer(1);
    Samples.dot(samples, from + lag, samples, from, to - from, sum, 0);
    return new double[] {sum.i()[0] / (double) (to - from), sum.q()[0] / (double) (to - from)};
  }

  /** The first index from {@code from} on whose power exceeds a level. */
  int firstAbove(int from, double power) {
    int n = from;
    while (power(n, n + 1) <= power) {
      n++;
    }
    return n;
  }
}
