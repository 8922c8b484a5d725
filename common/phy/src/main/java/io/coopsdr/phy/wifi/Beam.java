package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;

/**
 * The antennas' streams around a preamble, added with the weights that give the best SNR, so that
 * time and frequency are found once and from all of them. No channel is known yet. The weights are
 * the principal eigenvector of the streams' covariance, after each has been scaled to unit noise;
 * the noise is the part of the training that does not repeat.
 */
final class Beam {
  /** Both training fields, less the ends, about which a guess may be wrong. */
  private static final int MARGIN = Carriers.GUARD_SAMPLES;

  private static final int SAMPLES = Carriers.PREAMBLE_SAMPLES - 2 * MARGIN;
  private static final int ITERATIONS = 8;

  /** No antenna counts as cleaner than 30 dB. */
  private static final double MIN_NOISE_SHARE = 1e-3;

  private final List<SampleHistory> antennas;
  private final SampleHistory sum;
  private final Repetition repetition = new Repetition();
  private final IqBuffer whitened;
  private final IqBuffer covariance;
  private final IqBuffer weights;
  private final IqBuffer next;
  private final IqBuffer mean = new IqBuffer(1);
  private final float[] scales;
  private IqBuffer samples = new IqBuffer(0);

  Beam(List<SampleHistory> antennas) {
    this.antennas = antennas;
    int count = antennas.size();
    sum = count == 1 ? antennas.get(0) : new SampleHistory();
    whitened = new IqBuffer(count * SAMPLES);
    covariance = new IqBuffer(count * count);
    weights = new IqBuffer(count);
    next = new IqBuffer(count);
    scales = new float[count];
  }

  /** The sum as it was last formed. One antenna's is its own stream. */
  SampleHistory history() {
    return sum;
  }

  /** Forms the sum from {@code from} up to {@code to}, for a preamble that starts about there. */
  void form(long preambleStart, long from, long to) {
    if (antennas.size() == 1) {
      return;
    }
    steer(preambleStart + MARGIN);
    int count = (int) (to - from);
    samples = samples.atLeast(count);
    samples.clear(0, count);
    for (int a = 0; a < antennas.size(); a++) {
      SampleHistory antenna = antennas.get(a);
      float i = scales[a] * weights.i()[a], q = -scales[a] * weights.q()[a];
      Samples.addScaled(antenna.samples(), antenna.offset(from), i, q, samples, 0, count);
    }
    sum.restart(from);
    sum.write(from, samples, 0, count);
  }

  private void steer(long from) {
    int count = antennas.size(), best = 0;
    for (int a = 0; a < count; a++) {
      whiten(a, from);
      for (int b = 0; b <= a; b++) {
        Samples.dot(
            whitened, a * SAMPLES, whitened, b * SAMPLES, SAMPLES, covariance, b * count + a);
        covariance.i()[a * count + b] = covariance.i()[b * count + a];
        covariance.q()[a * count + b] = a == b ? 0 : -covariance.q()[b * count + a];
      }
      best = covariance.i()[a * count + a] > covariance.i()[best * count + best] ? a : best;
    }
    weights.clear(0, count);
    weights.i()[best] = 1;
    // Power iteration; the covariance is stored by columns.
    for (int round = 0; round < ITERATIONS; round++) {
      next.clear(0, count);
      for (int b = 0; b < count; b++) {
        Samples.addScaled(covariance, b * count, weights.i()[b], weights.q()[b], next, 0, count);
      }
      double norm = Math.sqrt(Samples.energy(next, 0, count));
      Samples.scale(next, 0, norm > 0 ? (float) (1 / norm) : 0, 0, weights, 0, count);
    }
  }

  /** Copies an antenna's preamble without its DC, and with noise of unit power. */
  private void whiten(int index, long from) {
    SampleHistory antenna = antennas.get(index);
    double i = 0, q = 0, energy = 0;
    for (int field = 0; field < 2; field++) {
      repetition.measure(antenna, from + (long) field * Carriers.TRAINING_SAMPLES, Carriers.SIZE);
      i += repetition.productI();
      q += repetition.productQ();
      energy += repetition.energy();
    }
    double noise =
        Math.max(energy - Math.hypot(i, q), MIN_NOISE_SHARE * energy) / (2 * Carriers.SIZE);
    scales[index] = noise > Float.MIN_NORMAL ? (float) (1 / Math.sqrt(noise)) : 0;
    int at = index * SAMPLES;
    Samples.mean(antenna.samples(), antenna.offset(from), SAMPLES, mean, 0);
    Samples.addConstant(
        antenna.samples(), antenna.offset(from), -mean.i()[0], -mean.q()[0], whitened, at, SAMPLES);
    Samples.scale(whitened, at, SAMPLES, scales[index]);
  }
}
