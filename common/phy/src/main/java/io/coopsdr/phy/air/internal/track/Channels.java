package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.acquire.Sounder;
import java.util.List;

/** What the receiver knows of the relays' channels, from the preamble on. */
public interface Channels extends Sounder {
  /** A burst's channel in each of the layout's pieces, if all its paths move as one. */
  Estimate withOneGain(BurstChannel channel);

  /** A better knowledge of the channel in each of its slices, every path going its own way. */
  Estimate pathByPath(BurstChannel channel, List<BurstChannel> frame);

  /** The power of an antenna's noise, given what was measured where no other relay interferes. */
  float noisePower(int antenna, float measured);
}
