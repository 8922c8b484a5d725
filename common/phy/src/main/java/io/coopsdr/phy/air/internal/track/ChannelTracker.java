package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Keeps the channel of every burst that has been handed over, and brings it up to date. */
public final class ChannelTracker {
  private final Channels channels;

  /** Bursts are reused, so each keeps its channel's memory from frame to frame. */
  private final IdentityHashMap<Burst, BurstChannel> known = new IdentityHashMap<>();

  private final List<Burst> open = new ArrayList<>();

  public ChannelTracker(Channels channels) {
    this.channels = channels;
  }

  /** The channels of a frame's bursts, as far as they are known. */
  public List<BurstChannel> channelsOf(OpenFrame frame) {
    return frame.bursts().stream().map(burst -> channelOf(frame, burst)).toList();
  }

  public BurstChannel channelOf(OpenFrame frame, Burst burst) {
    BurstChannel channel = known.computeIfAbsent(burst, BurstChannel::new);
    if (!open.contains(burst)) {
      open.add(burst);
      channel.reset(frame.layout());
    }
    return channel;
  }

  /** Measures channels again on their pilots, and on their segments if those are subtracted. */
  public void update(List<BurstChannel> links, boolean eachPath) {
    for (BurstChannel channel : links) {
      channel.adopt(channels.estimate(channel, eachPath));
    }
  }

  /** Forgets a frame that has been reported. */
  public void close(OpenFrame frame) {
    open.removeAll(frame.bursts());
  }
}
