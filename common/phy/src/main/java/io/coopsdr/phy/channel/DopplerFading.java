package io.coopsdr.phy.channel;

import java.util.random.RandomGenerator;

/**
 * Clarke's model: each path is a sum of equal waves from all directions, so its autocorrelation is
 * J0(2π fd τ). The sums are taken at knots much closer than a Doppler period and joined by lines.
 */
final class DopplerFading implements Fading {
  /** Odd, so that no two directions are opposite and no Doppler shift has a mirror image. */
  private static final int WAVES = 31;

  /** Straight lines between the knots then err by less than 0.5%. */
  private static final int KNOTS_PER_PERIOD = 32;

  /** Turning the waves is cheaper than computing them afresh, up to this many knots ahead. */
  private static final int MAX_STEPS = 16;

  private final DelayProfile profile;
  private final double dopplerCyclesPerSample;
  private final double steadyAmplitude;
  private final double[] amplitudes;

  // One entry per wave, path after path.
  private final double[] startRadians;
  private final double[] radiansPerKnot;
  private final double[] stepI;
  private final double[] stepQ;
  private final double[] waveI;
  private final double[] waveQ;

  // The gains at knot and at knot + 1, where the waves stand.
  private final double[] beforeI;
  private final double[] beforeQ;
  private final double[] afterI;
  private final double[] afterQ;
  private long knot;

  DopplerFading(
      DelayProfile profile, double ricianK, double dopplerCyclesPerSample, RandomGenerator random) {
    this.profile = profile;
    this.dopplerCyclesPerSample = dopplerCyclesPerSample;
    int paths = profile.pathCount();
    steadyAmplitude = profile.steadyAmplitude(ricianK);
    amplitudes = new double[paths];
    beforeI = new double[paths];
    beforeQ = new double[paths];
    afterI = new double[paths];
    afterQ = new double[paths];
    startRadians = new double[paths * WAVES];
    radiansPerKnot = new double[paths * WAVES];
    stepI = new double[paths * WAVES];
    stepQ = new double[paths * WAVES];
    waveI = new double[paths * WAVES];
    waveQ = new double[paths * WAVES];
    for (int p = 0; p < paths; p++) {
      amplitudes[p] = Math.sqrt(profile.scatteredPower(p, ricianK) / WAVES);
      // A turn of 0 or 1/2 would give pairs of waves one shift, and the path a wrong mean power.
      double turn = random.nextDouble(0.05, 0.45) + (random.nextBoolean() ? 0.5 : 0);
      for (int k = 0; k < WAVES; k++) {
        int w = p * WAVES + k;
        startRadians[w] = random.nextDouble(2 * Math.PI);
        radiansPerKnot[w] =
            2 * Math.PI / KNOTS_PER_PERIOD * Math.cos(2 * Math.PI * (k + turn) / WAVES);
        stepI[w] = Math.cos(radiansPerKnot[w]);
        stepQ[w] = Math.sin(radiansPerKnot[w]);
      }
    }
    jumpBefore(0);
    step();
  }

  @Override
  public int pathCount() {
    return profile.pathCount();
  }

  @Override
  public double delaySamples(int path) {
    return profile.delaySamples(path);
  }

  @Override
  public double dopplerCyclesPerSample() {
    return dopplerCyclesPerSample;
  }

  @Override
  public void gainsAt(double sample, double[] i, double[] q) {
    double position = sample * dopplerCyclesPerSample * KNOTS_PER_PERIOD;
    long wanted = (long) Math.floor(position);
    if (wanted < knot || wanted > knot + MAX_STEPS) {
      jumpBefore(wanted);
    }
    while (knot < wanted) {
      step();
    }
    double part = position - knot;
    for (int p = 0; p < amplitudes.length; p++) {
      i[p] = beforeI[p] + part * (afterI[p] - beforeI[p]);
      q[p] = beforeQ[p] + part * (afterQ[p] - beforeQ[p]);
    }
  }

  private void jumpBefore(long wanted) {
    for (int w = 0; w < waveI.length; w++) {
      double radians = startRadians[w] + radiansPerKnot[w] * wanted;
      waveI[w] = Math.cos(radians);
      waveQ[w] = Math.sin(radians);
    }
    knot = wanted - 1;
    sumWaves();
  }

  private void step() {
    for (int w = 0; w < waveI.length; w++) {
      double turnedI = waveI[w] * stepI[w] - waveQ[w] * stepQ[w];
      waveQ[w] = waveI[w] * stepQ[w] + waveQ[w] * stepI[w];
      waveI[w] = turnedI;
    }
    knot++;
    sumWaves();
  }

  private void sumWaves() {
    for (int p = 0; p < amplitudes.length; p++) {
      double sumI = 0;
      double sumQ = 0;
      for (int w = p * WAVES; w < (p + 1) * WAVES; w++) {
        sumI += waveI[w];
        sumQ += waveQ[w];
      }
      beforeI[p] = afterI[p];
      beforeQ[p] = afterQ[p];
      afterI[p] = amplitudes[p] * sumI + (p == 0 ? steadyAmplitude : 0);
      afterQ[p] = amplitudes[p] * sumQ;
    }
  }
}
