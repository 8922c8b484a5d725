package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.PILOTS;
import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.USED;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/** What is known of one symbol, carrier by carrier: Y = H X + noise. */
final class TrackedSymbol {
  /** Noise puts a pilot this many variances from the others once in 3000 times. */
  private static final double ODD_PILOT = 8;

  /** Y, without the mean delay, the gain steps and the phase that all carriers share. */
  final IqBuffer received = new IqBuffer(SIZE);

  /** H, as the other symbols tell it. */
  final IqBuffer channel = new IqBuffer(SIZE);

  /** X: the pilots, and the points of the decoder's code word. */
  final IqBuffer sent = new IqBuffer(SIZE);

  /** The variance by which each carrier's soft bits are weighted. */
  final float[] noise = new float[SIZE];

  /** |Y − H X|², on the empty carriers too. */
  final float[] error = new float[SIZE];

  /** From 0 to 1, how far each carrier may steer the channel estimate. */
  final float[] trust = new float[SIZE];

  /** The noise of a carrier that no interferer hits. */
  float level;

  /** The g of the latest {@link #fitGain}, and the variance of each of its two parts. */
  double gainI;

  double gainQ;
  double gainVariance;

  /** Fits Y = g H X on the given carriers. */
  void fitGain(int[] carriers) {
    float[] yi = received.i(), yq = received.q(), hi = channel.i(), hq = channel.q();
    float[] xi = sent.i(), xq = sent.q();
    // A trace of g = 1 keeps a dead channel finite.
    float i = 1e-6f, q = 0, energy = 1e-6f;
    for (int c : carriers) {
      float ei = hi[c] * xi[c] - hq[c] * xq[c], eq = hi[c] * xq[c] + hq[c] * xi[c];
      float weight = 1 / noise[c];
      i += weight * (yi[c] * ei + yq[c] * eq);
      q += weight * (yq[c] * ei - yi[c] * eq);
      energy += weight * (ei * ei + eq * eq);
    }
    gainI = i / energy;
    gainQ = q / energy;
    gainVariance = 0.5 / energy;
  }

  /** Raises the noise of a pilot that the other three, at their own common gain, contradict. */
  void distrustOddPilot() {
    int odd = 0;
    double mostSurprise = 0, oddError = 0;
    double sumI = 0, sumQ = 0, sumEnergy = 1e-6;
    for (int c : PILOTS) {
      sumI += matchI(c) / noise[c];
      sumQ += matchQ(c) / noise[c];
      sumEnergy += channelPower(c) / noise[c];
    }
    for (int c : PILOTS) {
      double energy = Math.max(sumEnergy - channelPower(c) / noise[c], 1e-6);
      double i = (sumI - matchI(c) / noise[c]) / energy, q = (sumQ - matchQ(c) / noise[c]) / energy;
      double errorI = sent.i()[c] * received.i()[c] - (i * channel.i()[c] - q * channel.q()[c]);
      double errorQ = sent.i()[c] * received.q()[c] - (i * channel.q()[c] + q * channel.i()[c]);
      double squared = errorI * errorI + errorQ * errorQ;
      double surprise = squared / (noise[c] + channelPower(c) / energy);
      if (surprise > mostSurprise) {
        mostSurprise = surprise;
        oddError = squared;
        odd = c;
      }
    }
    if (mostSurprise > ODD_PILOT) {
      noise[odd] = (float) oddError;
    }
  }

  /** With {@link #matchQ}, Y conj(H X) on a pilot. */
  private float matchI(int c) {
    return sent.i()[c] * (received.i()[c] * channel.i()[c] + received.q()[c] * channel.q()[c]);
  }

  private float matchQ(int c) {
    return sent.i()[c] * (received.q()[c] * channel.i()[c] - received.i()[c] * channel.q()[c]);
  }

  double gainRadians() {
    return Math.atan2(gainQ, gainI);
  }

  /** Takes a phase out of Y. */
  void turnBack(double radians) {
    float cos = (float) Math.cos(radians), sin = (float) Math.sin(radians);
    Samples.scale(received, 0, cos, -sin, received, 0, SIZE);
  }

  /** Writes Y − H X. */
  void residual(IqBuffer out) {
    Samples.multiply(channel, 0, sent, 0, out, 0, SIZE);
    Samples.scale(out, 0, SIZE, -1);
    Samples.addScaled(received, 0, 1, 0, out, 0, SIZE);
  }

  /** Fills {@link #error}. */
  void measureError(IqBuffer scratch) {
    residual(scratch);
    Samples.magnitudeSquared(scratch, 0, error, 0, SIZE);
  }

  /**
   * Writes the channel as this symbol alone shows it: H + (Y − H X) conj(X). As far as a carrier is
   * not trusted, its neighbours stand in, for an estimate that is fed its own values runs away.
   */
  void observeChannel(IqBuffer out) {
    residual(out);
    Samples.multiplyConjugate(out, 0, sent, 0, out, 0, SIZE);
    Samples.addScaled(channel, 0, 1, 0, out, 0, SIZE);
    float[] hi = channel.i(), hq = channel.q();
    for (int n = 0; n < USED.length; n++) {
      int c = USED[n];
      if (trust[c] < 1) {
        int below = USED[Math.max(n - 1, 0)], above = USED[Math.min(n + 1, USED.length - 1)];
        float i = (hi[below] + 2 * hi[c] + hi[above]) / 4;
        float q = (hq[below] + 2 * hq[c] + hq[above]) / 4;
        out.i()[c] = i + trust[c] * (out.i()[c] - i);
        out.q()[c] = q + trust[c] * (out.q()[c] - q);
      }
    }
  }

  float channelPower(int c) {
    return channel.i()[c] * channel.i()[c] + channel.q()[c] * channel.q()[c];
  }

  /** The mean of log2(1 + SNR) over the data carriers. */
  double capacityBits() {
    double product = 1;
    for (int c : Carriers.DATA) {
      product *= 1 + Math.min(channelPower(c) / noise[c], 1e4f);
    }
    return Math.log(product) / (Math.log(2) * Carriers.DATA.length);
  }

  void copyTo(TrackedSymbol target) {
    received.copyTo(0, target.received, 0, SIZE);
    channel.copyTo(0, target.channel, 0, SIZE);
    sent.copyTo(0, target.sent, 0, SIZE);
    System.arraycopy(noise, 0, target.noise, 0, SIZE);
    System.arraycopy(error, 0, target.error, 0, SIZE);
    target.level = level;
  }
}
