package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.PILOTS;
import static io.coopsdr.phy.wifi.SymbolReader.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * Updates each carrier's gain and noise from the data, taking the nearest points as sent. It
 * follows a channel that fades during a frame, and learns to distrust carriers that a spur hits.
 */
final class ChannelTracker {
  /** The old gain counts as this many symbols. */
  private static final float MEMORY_SYMBOLS = 3;

  private final ChannelSmoother smoother = new ChannelSmoother();
  private final IqBuffer sent = new IqBuffer(LANES);
  private final IqBuffer product = new IqBuffer(1);

  /** Updates {@code channel}, whose noise never falls below that of {@code trained}. */
  void update(
      IqBuffer grid,
      int firstSymbol,
      int count,
      WifiRate rate,
      ChannelEstimate trained,
      ChannelEstimate channel) {
    // The pilots set the level first, since QAM decisions are useless at a wrong one.
    double found = 0, expected = 0;
    for (int pilot = 0; pilot < PILOTS.length; pilot++) {
      int c = PILOTS[pilot];
      loadPilots(pilot, firstSymbol, count);
      Samples.dot(grid, c * LANES, sent, 0, count, product, 0);
      IqBuffer h = channel.gains();
      found += (product.i()[0] * h.i()[c] + product.q()[0] * h.q()[c]) / channel.noise()[c];
      expected += count * channel.power(c) / channel.noise()[c];
    }
    float level = (float) Math.max(0.5, Math.min(2, found / expected));
    Samples.scale(channel.gains(), 0, Carriers.SIZE, level);
    for (int pilot = 0; pilot < PILOTS.length; pilot++) {
      loadPilots(pilot, firstSymbol, count);
      refit(grid, PILOTS[pilot], count, trained, channel);
    }
    for (int c : Carriers.DATA) {
      decide(grid, c, count, rate, channel);
      refit(grid, c, count, trained, channel);
    }
    // On its own, a carrier that passes through a null can come out a quarter turn wrong.
    double noise = Samples.sum(channel.noise(), 0, Carriers.SIZE) / Carriers.USED.length;
    smoother.smooth(channel.gains(), noise / count);
  }

  private void loadPilots(int pilot, int firstSymbol, int count) {
    for (int lane = 0; lane < count; lane++) {
      sent.i()[lane] = Carriers.pilot(pilot, firstSymbol + lane);
      sent.q()[lane] = 0;
    }
  }

  private void decide(IqBuffer grid, int c, int count, WifiRate rate, ChannelEstimate channel) {
    channel.equalize(grid, c, sent, 0, count);
    float halfSpacing = rate.halfSpacing();
    int outermost = (1 << Math.max(rate.bitsPerCarrier() / 2, 1)) - 1;
    for (int lane = 0; lane < count; lane++) {
      sent.i()[lane] = nearest(sent.i()[lane], halfSpacing, outermost);
      sent.q()[lane] =
          rate.bitsPerCarrier() > 1 ? nearest(sent.q()[lane], halfSpacing, outermost) : 0;
    }
  }

  private static float nearest(float value, float halfSpacing, int outermost) {
    int level = Math.min((int) (Math.abs(value) / halfSpacing) | 1, outermost);
    return Math.copySign(level * halfSpacing, value);
  }

  /** The least-squares gain for {@link #sent}, and the error that it leaves. */
  private void refit(
      IqBuffer grid, int c, int count, ChannelEstimate trained, ChannelEstimate channel) {
    IqBuffer h = channel.gains();
    Samples.dot(grid, c * LANES, sent, 0, count, product, 0);
    float weight = 1 / ((float) Samples.energy(sent, 0, count) + MEMORY_SYMBOLS);
    h.i()[c] = (product.i()[0] + MEMORY_SYMBOLS * h.i()[c]) * weight;
    h.q()[c] = (product.q()[0] + MEMORY_SYMBOLS * h.q()[c]) * weight;
    Samples.scale(sent, 0, h.i()[c], h.q()[c], sent, 0, count);
    Samples.addScaled(grid, c * LANES, -1, 0, sent, 0, count);
    double error = Samples.energy(sent, 0, count) + MEMORY_SYMBOLS * channel.noise()[c];
    channel.noise()[c] = (float) Math.max(error / (count + MEMORY_SYMBOLS), trained.noise()[c]);
  }
}
