package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.acquire.Sounder;
import io.coopsdr.phy.dsp.IqBuffer;

/** What the receiver knows of the relays' channels, from the preamble on. */
public interface Channels extends Sounder {
  /**
   * A burst's channel in every piece.
   *
   * @param taps those of each piece, one set after another; valid until the next estimate
   * @param drift samples of delay gained per sample, from the difference of the clocks
   * @param extraCfoCyclesPerSample what the pilots add to the offset; it is in the taps' phases
   * @param wanderPerSample the variance that the gain picks up in a sample, as received power
   * @param pilotErrorPower the variance of the gain's error at a pilot block, as received power
   */
  record Estimate(
      IqBuffer taps,
      double drift,
      double extraCfoCyclesPerSample,
      double wanderPerSample,
      double pilotErrorPower) {}

  /** Improves on what is known so far, if asked by letting each path go its own way. */
  Estimate estimate(BurstChannel channel, boolean eachPath);

  /** The power of the noise, given what was measured where no other relay interferes. */
  float noisePower(float measured);
}
