package io.coopsdr.phy.channel;

import java.util.Arrays;

/** One state of a multipath channel: a delay in samples and a complex gain for each path. */
public final class Paths implements Fading {
  private final double[] delaysSamples;
  private final double[] gainsI;
  private final double[] gainsQ;

  /** Copies the arrays. Delays may be fractional, negative and in any order. */
  public Paths(double[] delaysSamples, double[] gainsI, double[] gainsQ) {
    int count = delaysSamples.length;
    if (count == 0 || gainsI.length != count || gainsQ.length != count) {
      throw new IllegalArgumentException(
          count + " delays for " + gainsI.length + " + j" + gainsQ.length + " gains");
    }
    this.delaysSamples = delaysSamples.clone();
    this.gainsI = gainsI.clone();
    this.gainsQ = gainsQ.clone();
  }

  /** Paths from triples: delay in samples, real part of the gain, imaginary part of the gain. */
  public static Paths of(double... triples) {
    if (triples.length % 3 != 0) {
      throw new IllegalArgumentException(triples.length + " numbers do not make triples");
    }
    double[][] columns = new double[3][triples.length / 3];
    for (int n = 0; n < triples.length; n++) {
      columns[n % 3][n / 3] = triples[n];
    }
    return new Paths(columns[0], columns[1], columns[2]);
  }

  @Override
  public int pathCount() {
    return delaysSamples.length;
  }

  @Override
  public double delaySamples(int path) {
    return delaysSamples[path];
  }

  public double gainI(int path) {
    return gainsI[path];
  }

  public double gainQ(int path) {
    return gainsQ[path];
  }

  /** The sum of the paths' powers. */
  public double power() {
    double sum = 0;
    for (int p = 0; p < pathCount(); p++) {
      sum += gainsI[p] * gainsI[p] + gainsQ[p] * gainsQ[p];
    }
    return sum;
  }

  /** These paths with every gain multiplied by {@code amplitude}. */
  public Paths scaled(double amplitude) {
    return new Paths(
        delaysSamples,
        Arrays.stream(gainsI).map(gain -> gain * amplitude).toArray(),
        Arrays.stream(gainsQ).map(gain -> gain * amplitude).toArray());
  }

  @Override
  public double dopplerCyclesPerSample() {
    return 0;
  }

  @Override
  public void gainsAt(double sample, double[] i, double[] q) {
    System.arraycopy(gainsI, 0, i, 0, pathCount());
    System.arraycopy(gainsQ, 0, q, 0, pathCount());
  }
}
