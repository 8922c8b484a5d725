package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.Radios;

/**
 * Turns the source's samples into a node's own, or relays 40 ppm apart would drift 8 samples apart
 * in 100 ms. One crystal drives the carrier and the sample clock, so a clock that is fast by e
 * hears the source e · carrier too low.
 */
public record SourceClock(double carrierCyclesPerSample, double knownError) {
  public static SourceClock at(Config config, NodeId node) {
    return new SourceClock(
        LinkKeys.carrierHz(config) / config.get(LinkKeys.SAMPLE_RATE),
        config.get(Radios.PPM, node) * 1e-6);
  }

  /** The node's samples to one of the source's, which it hears at this offset. */
  public double ratio(double cfoCyclesPerSample) {
    return 1 + (knownError - cfoCyclesPerSample / carrierCyclesPerSample);
  }
}
