package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/** How well a stretch of the stream repeats 64 samples later, DC apart. */
final class Repetition {
  private static final int MAX_COUNT = 80;

  private final IqBuffer centred = new IqBuffer(2 * MAX_COUNT);
  private final IqBuffer means = new IqBuffer(2);
  private final IqBuffer product = new IqBuffer(1);
  private double energy;

  /** Compares the {@code count} samples from {@code from}, at most 80, with those 64 later. */
  void measure(SampleHistory history, long from, int count) {
    IqBuffer x = history.samples();
    for (int half = 0; half < 2; half++) {
      int offset = history.offset(from) + half * SIZE;
      Samples.mean(x, offset, count, means, half);
      Samples.addConstant(
          x, offset, -means.i()[half], -means.q()[half], centred, half * count, count);
    }
    Samples.dot(centred, count, centred, 0, count, product, 0);
    energy = Samples.energy(centred, 0, 2 * count) / 2;
  }

  /** SNR / (1 + SNR) on a training field; NaN on silence. */
  double coherence() {
    return Math.sqrt(productI() * productI() + productQ() * productQ()) / energy;
  }

  /** The mean of the two stretches' energies. */
  double energy() {
    return energy;
  }

  /** With {@link #productQ}, a phasor that has turned by the carrier offset in subcarriers. */
  double productI() {
    return product.i()[0];
  }

  double productQ() {
    return product.q()[0];
  }

  float meanI() {
    return (means.i()[0] + means.i()[1]) / 2;
  }

  float meanQ() {
    return (means.q()[0] + means.q()[1]) / 2;
  }
}
