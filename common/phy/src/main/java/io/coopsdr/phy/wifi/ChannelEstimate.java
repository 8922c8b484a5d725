package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/** For each carrier, its complex gain H and the variance of its noise and interference. */
final class ChannelEstimate {
  private final IqBuffer gains = new IqBuffer(Carriers.SIZE);
  private final float[] noise = new float[Carriers.SIZE];

  /** The array itself; unused carriers are 0. */
  IqBuffer gains() {
    return gains;
  }

  /** The array itself. */
  float[] noise() {
    return noise;
  }

  /** |H|² of one carrier. */
  float power(int c) {
    return gains.i()[c] * gains.i()[c] + gains.q()[c] * gains.q()[c];
  }

  /** The mean |H|² of the used carriers. */
  double meanPower() {
    return Samples.energy(gains, 0, Carriers.SIZE) / Carriers.USED.length;
  }

  /** Writes Y / H for the first {@code count} symbols of a grid on one carrier. */
  void equalize(IqBuffer grid, int c, IqBuffer out, int outOffset, int count) {
    float scale = power(c) > 0 ? 1 / power(c) : 0;
    int row = c * SymbolReader.LANES;
    Samples.scale(grid, row, scale * gains.i()[c], -scale * gains.q()[c], out, outOffset, count);
  }
}
