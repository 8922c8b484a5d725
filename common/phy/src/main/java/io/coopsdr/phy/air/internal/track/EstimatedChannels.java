package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.acquire.PreambleSounder;
import java.util.List;

/** The channels as the samples show them. */
public final class EstimatedChannels extends PreambleSounder implements Channels {
  private final GainEstimator gain = new GainEstimator();
  private final PathEstimator paths = new PathEstimator();

  public EstimatedChannels(int relays) {
    super(relays);
  }

  @Override
  public Estimate withOneGain(BurstChannel channel) {
    return gain.estimate(channel);
  }

  @Override
  public Estimate pathByPath(BurstChannel channel, List<BurstChannel> frame) {
    return paths.estimate(channel, frame);
  }

  @Override
  public float noisePower(int antenna, float measured) {
    return measured;
  }
}
