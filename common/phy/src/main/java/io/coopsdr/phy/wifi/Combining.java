package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Comparator;
import java.util.List;

/**
 * Maximal-ratio combining, carrier by carrier. With Y_a = H_a X + noise of variance σ_a² on antenna
 * a, and G² = Σ |H_a|² / σ_a², the sum Σ conj(H_a) Y_a / (σ_a² G) is G X + noise of variance 1. It
 * holds all that the antennas know of X, and later stages take it for a single antenna.
 */
final class Combining {
  private Combining() {}

  /** The training of the combined signal. */
  static Training of(List<Training> antennas) {
    ChannelEstimate combined = new ChannelEstimate();
    for (int c : Carriers.USED) {
      double snr = 0;
      for (Training antenna : antennas) {
        snr += antenna.channel().power(c) / antenna.channel().noise()[c];
      }
      combined.gains().i()[c] = (float) Math.sqrt(snr);
      combined.noise()[c] = 1;
    }
    List<Training> bestFirst =
        antennas.stream().sorted(Comparator.comparingDouble(each -> -snr(each))).toList();
    Training best = bestFirst.get(0);
    // The weights' noise has a floor; the measured noise lies below it on a very clean stream.
    double noise = Math.min(1, best.noise() / best.channel().noise()[Carriers.USED[0]]);
    return new Training(
        best.startSample(), best.tuning(), best.cfoVariance(), combined, noise, bestFirst);
  }

  /** The mean SNR of the used carriers; not a number on a silent antenna. */
  static double snr(Training antenna) {
    double sum = 0;
    for (int c : Carriers.USED) {
      sum += antenna.channel().power(c) / antenna.channel().noise()[c];
    }
    return sum / Carriers.USED.length;
  }

  /** Adds one antenna's share to a grid of combined symbols. */
  static void addGrid(IqBuffer grid, ChannelEstimate own, ChannelEstimate combined, IqBuffer sum) {
    for (int c : Carriers.USED) {
      float gain = combined.gains().i()[c];
      float scale = gain > 0 ? 1 / (own.noise()[c] * gain) : 0;
      int row = c * SymbolReader.LANES;
      Samples.addScaled(
          grid,
          row,
          scale * own.gains().i()[c],
          -scale * own.gains().q()[c],
          sum,
          row,
          SymbolReader.LANES);
    }
  }

  /**
   * One symbol as the antennas heard it together, each on its own channel and noise: the only one
   * if there is just one, and otherwise {@code scratch}.
   */
  static TrackedSymbol of(List<TrackedSymbol> antennas, TrackedSymbol scratch) {
    if (antennas.size() == 1) {
      return antennas.get(0);
    }
    for (int c : Carriers.USED) {
      float i = 0, q = 0, snr = 0;
      for (int n = 0; n < antennas.size(); n++) {
        TrackedSymbol each = antennas.get(n);
        float yi = each.received.i()[c], yq = each.received.q()[c];
        float hi = each.channel.i()[c], hq = each.channel.q()[c];
        float weight = 1 / each.noise[c];
        i += weight * (yi * hi + yq * hq);
        q += weight * (yq * hi - yi * hq);
        snr += weight * (hi * hi + hq * hq);
      }
      float gain = (float) Math.sqrt(snr);
      scratch.received.i()[c] = gain > 0 ? i / gain : 0;
      scratch.received.q()[c] = gain > 0 ? q / gain : 0;
      scratch.channel.i()[c] = gain;
      scratch.noise[c] = 1;
    }
    return scratch;
  }
}
