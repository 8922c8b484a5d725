package io.coopsdr.phy.air;

import io.coopsdr.phy.air.internal.acquire.Arrival;
import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.Channels;
import io.coopsdr.phy.air.internal.track.Estimate;
import io.coopsdr.phy.air.internal.track.Slices;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/** The channels as the simulator made them, so that the receiver need estimate nothing. */
final class TrueChannels implements Channels {
  private List<List<TrueChannel>> truths = List.of();
  private IqBuffer taps = new IqBuffer(0);

  /** Sets the channels of the next frame, antenna by antenna. */
  void reveal(List<List<TrueChannel>> truths) {
    this.truths = truths;
  }

  private List<TrueChannel> on(int antenna) {
    return truths.get(antenna);
  }

  @Override
  public void search(Residual residual, long position, Finds finds) {
    for (TrueChannel truth : on(residual.antenna())) {
      Arrival arrival = truth.arrival();
      long ahead = arrival.sample() - position;
      if (ahead >= 0 && ahead < STEP_SAMPLES && finds.isNew(arrival.relayId(), arrival.sample())) {
        finds.take(arrival);
      }
    }
  }

  @Override
  public void searchBeside(Residual residual, long origin, Finds finds) {
    // The search has missed nothing.
  }

  @Override
  public boolean confirms(Burst probe, Residual.Stretch preamble, BurstLayout layout) {
    return false;
  }

  @Override
  public Carrier measure(Burst burst, IqBuffer preambleTaps) {
    truthOf(burst).writeTaps(burst.origin(), BurstLayout.PREAMBLE_SAMPLES / 2.0, preambleTaps, 0);
    return burst.carrier();
  }

  @Override
  public Estimate withOneGain(BurstChannel channel) {
    return pathByPath(channel, List.of(channel));
  }

  @Override
  public Estimate pathByPath(BurstChannel channel, List<BurstChannel> frame) {
    Burst burst = channel.burst();
    TrueChannel truth = truthOf(burst);
    Slices slices = channel.slices();
    taps = taps.atLeast(slices.count() * Taps.TAPS);
    for (int slice = 0; slice < slices.count(); slice++) {
      truth.writeTaps(
          burst.origin(), slices.start(slice) + slices.length(slice) / 2.0, taps, slice);
    }
    int wanted = truth.slicesWanted(slices.layout().segmentSamples());
    return new Estimate(taps, slice -> 0, burst.profile(), truth.drift(), 0, 0, wanted, true);
  }

  @Override
  public float noisePower(int antenna, float measured) {
    return (float) on(antenna).get(0).noisePower();
  }

  private TrueChannel truthOf(Burst burst) {
    return on(burst.antenna()).stream()
        .filter(truth -> truth.relayId() == burst.relayId())
        .findFirst()
        .orElseThrow();
  }
}
