package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Keeps the channel of every burst that has been handed over, and brings it up to date. */
public final class ChannelTracker {
  private static final int MAX_PASSES = 4;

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

  /**
   * Measures channels again on their pilots, and on their segments if those are subtracted. Paths
   * that have once been followed one by one stay so.
   */
  public void update(List<BurstChannel> links, boolean eachPath) {
    boolean sliced = eachPath;
    for (BurstChannel channel : links) {
      if (!channel.isTracked() || !(eachPath || channel.isSliced())) {
        channel.adopt(channels.withOneGain(channel));
      }
      sliced |= channel.isSliced();
    }
    // Each relay's error is noise to the others, so they take turns.
    boolean settled = !sliced;
    for (int pass = 0; pass < MAX_PASSES && !settled; pass++) {
      settled = true;
      for (BurstChannel channel : links) {
        channel.subdivide();
        settled &= channel.adopt(channels.pathByPath(channel, links));
      }
    }
  }

  /** Forgets a frame that has been reported. */
  public void close(OpenFrame frame) {
    open.removeAll(frame.bursts());
  }
}
