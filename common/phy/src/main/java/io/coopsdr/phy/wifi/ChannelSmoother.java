package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Polynomials.BASIS;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * Takes the noise out of a per-carrier channel estimate, which would otherwise cost 1.8 dB.
 *
 * <p>Once its mean delay is taken out, a short channel varies slowly across the carriers, so a few
 * orthogonal polynomials describe it. The number kept minimises the estimated error (Mallows' Cp):
 * one for a flat channel, and all 52, which changes nothing, for a long one at high SNR.
 */
final class ChannelSmoother {
  private static final int COUNT = Carriers.USED.length;

  /** A term stays if it holds this many times its noise; a little over Cp's 2, against overfit. */
  private static final double TERM_PENALTY = 2.5;

  private static final int FINE_LAG = 8;

  private final IqBuffer used = new IqBuffer(COUNT);
  private final IqBuffer terms = new IqBuffer(COUNT);
  private double correlationI;
  private double correlationQ;

  /** Smooths {@code channel} in place; {@code noise} is the variance of each of its values. */
  void smooth(IqBuffer channel, double noise) {
    double slope = flatten(channel);
    for (int n = 0; n < COUNT; n++) {
      used.i()[n] = channel.i()[Carriers.USED[n]];
      used.q()[n] = channel.q()[Carriers.USED[n]];
    }
    int kept = expand(noise);
    used.clear(0, COUNT);
    for (int term = 0; term < kept; term++) {
      addScaled(BASIS[term], terms.i()[term], used.i());
      addScaled(BASIS[term], terms.q()[term], used.q());
    }
    for (int n = 0; n < COUNT; n++) {
      channel.i()[Carriers.USED[n]] = used.i()[n];
      channel.q()[Carriers.USED[n]] = used.q()[n];
    }
    Carriers.tilt(channel, slope);
  }

  /** Takes out the mean phase step between carriers, and returns it. */
  double flatten(IqBuffer channel) {
    double power = correlate(channel, 0);
    correlate(channel, 1);
    double slope = Math.atan2(correlationQ, correlationI);
    Carriers.tilt(channel, -slope);
    // A longer lag is more exact, but means nothing unless the channel is nearly flat.
    if (correlate(channel, FINE_LAG) > 0.4 * power) {
      double rest = Math.atan2(correlationQ, correlationI) / FINE_LAG;
      Carriers.tilt(channel, -rest);
      slope += rest;
    }
    return slope;
  }

  /** Sums H[k + lag] conj(H[k]) and returns the real part. */
  private double correlate(IqBuffer channel, int lag) {
    float[] i = channel.i();
    float[] q = channel.q();
    correlationI = 0;
    correlationQ = 0;
    for (int c = 0; c + lag < Carriers.SIZE; c++) {
      correlationI += i[c + lag] * i[c] + q[c + lag] * q[c];
      correlationQ += q[c + lag] * i[c] - i[c + lag] * q[c];
    }
    return correlationI;
  }

  /** Fills {@link #terms} and returns how many of them are worth their noise. */
  private int expand(double noise) {
    float[] i = used.i();
    float[] q = used.q();
    double unexplained = 0;
    for (int n = 0; n < COUNT; n++) {
      unexplained += i[n] * i[n] + q[n] * q[n];
    }
    double penalty = TERM_PENALTY * noise;
    double leastRisk = Double.POSITIVE_INFINITY;
    int kept = COUNT;
    // Once the penalties alone exceed the least risk, no longer expansion can win.
    for (int term = 0; term < COUNT && (term + 1) * penalty < leastRisk; term++) {
      float[] basis = BASIS[term];
      float sumI = 0;
      float sumQ = 0;
      for (int n = 0; n < COUNT; n++) {
        sumI += basis[n] * i[n];
        sumQ += basis[n] * q[n];
      }
      terms.i()[term] = sumI;
      terms.q()[term] = sumQ;
      unexplained -= sumI * sumI + sumQ * sumQ;
      double risk = unexplained + (term + 1) * penalty;
      if (risk < leastRisk) {
        leastRisk = risk;
        kept = term + 1;
      }
    }
    return kept;
  }

  private static void addScaled(float[] basis, float scale, float[] sum) {
    for (int n = 0; n < COUNT; n++) {
      sum[n] += scale * basis[n];
    }
  }
}
