package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;

/**
 * A free-running oscillator: the phase takes a Gaussian step of variance 2πβ each sample, which
 * gives the carrier a Lorentzian line of full 3 dB width β.
 */
public final class PhaseNoise {
  /** The steps are then small enough for the series in {@link #apply}. */
  public static final double MAX_LINEWIDTH_CYCLES_PER_SAMPLE = 0.005;

  private final double stepRadians;
  private final GaussianNoise noise;
  private double cos = 1;
  private double sin;

  public PhaseNoise(double linewidthCyclesPerSample, long seed) {
    if (!(linewidthCyclesPerSample >= 0
        && linewidthCyclesPerSample <= MAX_LINEWIDTH_CYCLES_PER_SAMPLE)) {
      throw new IllegalArgumentException(
          "a linewidth of " + linewidthCyclesPerSample + " cycles per sample is out of range");
    }
    stepRadians = Math.sqrt(2 * Math.PI * linewidthCyclesPerSample);
    noise = new GaussianNoise(seed);
  }

  /** Turns the next {@code count} samples in place. */
  public void apply(IqBuffer samples, int offset, int count) {
    if (stepRadians == 0) {
      return;
    }
    float[] i = samples.i();
    float[] q = samples.q();
    for (int n = offset; n < offset + count; n++) {
      double step = stepRadians * noise.next();
      double square = step * step;
      double stepCos = 1 - square * (1.0 / 2 - square * (1.0 / 24));
      double stepSin = step * (1 - square * (1.0 / 6));
      double turned = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = turned;
      if (n % 256 == 0) { // The series lets the length creep.
        double length = Math.sqrt(cos * cos + sin * sin);
        cos /= length;
        sin /= length;
      }
      float sampleI = i[n];
      i[n] = (float) (sampleI * cos - q[n] * sin);
      q[n] = (float) (sampleI * sin + q[n] * cos);
    }
  }
}
