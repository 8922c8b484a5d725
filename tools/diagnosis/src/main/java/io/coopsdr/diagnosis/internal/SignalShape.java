package io.coopsdr.diagnosis.internal;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import java.util.Optional;

/** What can be said of some samples without a receiver: their level, bursts and spectrum. */
final class SignalShape {
  static final int BINS = 256;

  /** Where the power lies, in cycles per sample. */
  record Band(double centre, double width) {}

  private final IqBuffer samples;
  private final int count;
  private final double[] spectrum = new double[BINS];
  private final double[] windowPowers;

  /** Looks at {@code count} samples, at least {@link #BINS}. */
  SignalShape(IqBuffer samples, int count) {
    this.samples = samples;
    this.count = count;
    windowPowers = new double[count / BINS];
    Fft fft = new Fft(BINS);
    IqBuffer bins = new IqBuffer(BINS);
    for (int w = 0; w < windowPowers.length; w++) {
      fft.forward(samples, w * BINS, bins, 0);
      for (int k = 1; k < BINS; k++) { // Bin 0 is the radio's DC offset.
        double power = bins.i()[k] * bins.i()[k] + bins.q()[k] * bins.q()[k];
        spectrum[(k + BINS / 2) % BINS] += power;
        windowPowers[w] += power;
      }
    }
    spectrum[BINS / 2] = spectrum[BINS / 2 + 1];
    Arrays.sort(windowPowers);
  }

  boolean isSilent() {
    return windowPowers[windowPowers.length - 1] == 0;
  }

  /** Whether Q is empty or a copy of I. */
  boolean isReal() {
    double i = Samples.dot(samples.i(), 0, samples.i(), 0, count);
    double q = Samples.dot(samples.q(), 0, samples.q(), 0, count);
    double cross = Samples.dot(samples.i(), 0, samples.q(), 0, count);
    return i * q - cross * cross < 1e-4 * (i + q) * (i + q);
  }

  /** The share of I and Q values that sit at the largest level seen. */
  double clippedShare() {
    float peak = 0;
    for (int n = 0; n < count; n++) {
      peak = Math.max(peak, Math.max(Math.abs(samples.i()[n]), Math.abs(samples.q()[n])));
    }
    int clipped = 0;
    for (int n = 0; n < count; n++) {
      clipped += Math.abs(samples.i()[n]) > 0.99f * peak ? 1 : 0;
      clipped += Math.abs(samples.q()[n]) > 0.99f * peak ? 1 : 0;
    }
    return clipped / (2.0 * count);
  }

  /** Whether the power varies over time or frequency by more than that of white noise does. */
  boolean standsOutOfNoise() {
    double[] sorted = sortedSpectrum();
    return windowPowers[windowPowers.length - 1] > 2 * windowPowers[0]
        || sorted[BINS * 3 / 4] > (1.2 + 4 / Math.sqrt(windowPowers.length)) * sorted[BINS / 16];
  }

  /** The band that holds the signal, if it stands 10 dB above the rest. */
  Optional<Band> band() {
    double[] sorted = sortedSpectrum();
    double top = sorted[BINS - 8];
    if (top < 10 * sorted[BINS / 16]) {
      return Optional.empty();
    }
    int low = 0;
    int high = BINS - 1;
    while (spectrum[low] < top / 5) {
      low++;
    }
    while (spectrum[high] < top / 5) {
      high--;
    }
    return Optional.of(new Band((low + high - BINS) / 2.0 / BINS, (high - low + 1.0) / BINS));
  }

  private double[] sortedSpectrum() {
    return Arrays.stream(spectrum).sorted().toArray();
  }
}
