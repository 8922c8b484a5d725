package io.coopsdr.phy.air;

import io.coopsdr.phy.air.internal.acquire.Arrival;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.internal.FractionalDelay;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.AirCode;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * What the simulator did to one relay's burst. Only {@link AirModel} makes one, and only when it is
 * asked to hand the receiver the true parameters.
 *
 * @param startSample where the burst lands on a path of no delay
 * @param amplitude scales the paths, for a burst of unit power
 */
record TrueChannel(
    int relayId,
    double startSample,
    Fading paths,
    double amplitude,
    double cfoCyclesPerSample,
    double clockPpm,
    double noisePower) {

  /** The same burst at an antenna with these paths, and with so many times the noise. */
  TrueChannel at(Fading own, double noiseFactor) {
    return new TrueChannel(
        relayId,
        startSample,
        own,
        amplitude,
        cfoCyclesPerSample,
        clockPpm,
        noiseFactor * noisePower);
  }

  Arrival arrival() {
    double middle = (paths.delaySamples(0) + paths.delaySamples(paths.pathCount() - 1)) / 2;
    return new Arrival(relayId, Math.round(startSample + middle), cfoCyclesPerSample);
  }

  /** The paths' power as the burst starts. */
  double power() {
    double[] gainsI = new double[paths.pathCount()], gainsQ = new double[paths.pathCount()];
    paths.gainsAt(startSample, gainsI, gainsQ);
    return DoubleStream.concat(Arrays.stream(gainsI), Arrays.stream(gainsQ)).map(g -> g * g).sum();
  }

  /** Enough that holding the taps over each adds no more than a hundredth to the noise. */
  int slicesWanted(int segmentSamples) {
    double cyclesPerSample = paths.dopplerCyclesPerSample() + AirCode.BAND_EDGE * Math.abs(drift());
    double radians = 2 * Math.PI * cyclesPerSample * segmentSamples;
    return (int) Math.ceil(radians * amplitude / Math.sqrt(12 * 0.01 * noisePower));
  }

  double drift() {
    return -clockPpm * 1e-6;
  }

  /** Writes as a piece's taps those that hold {@code position} samples into the burst. */
  void writeTaps(long origin, double position, IqBuffer taps, int piece) {
    double[] gainsI = new double[paths.pathCount()], gainsQ = new double[paths.pathCount()];
    paths.gainsAt(startSample + position, gainsI, gainsQ);
    double angle = 2 * Math.PI * cfoCyclesPerSample * (origin - startSample);
    double cos = amplitude * Math.cos(angle), sin = amplitude * Math.sin(angle);
    // These are the channel's own interpolating taps, with room for their skirts on both sides.
    IqBuffer wide = new IqBuffer(3 * Taps.TAPS);
    for (int p = 0; p < gainsI.length; p++) {
      double delay = startSample - origin + paths.delaySamples(p) + drift() * position;
      double i = gainsI[p] * cos - gainsQ[p] * sin, q = gainsI[p] * sin + gainsQ[p] * cos;
      FractionalDelay.addTaps(
          Taps.TAPS + delay - FractionalDelay.CENTRE_TAP, (float) i, (float) q, wide);
    }
    wide.copyTo(Taps.TAPS, taps, piece * Taps.TAPS, Taps.TAPS);
  }
}
