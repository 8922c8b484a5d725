package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.dsttc.TurningCoupling.MAX_LAG;

import java.util.Arrays;

/**
 * How much interference a trellis of a given length leaves in the matched filters. With E = Σ_r
 * G_0[r][r], their outputs hold signal of power E², noise of power E, and leakage Σ G_l[r][s]².
 */
final class LeakageProfile {
  /** Leakage is harmless at this share of the noise, 0.2 dB... */
  private static final double NOISE_SHARE = 0.05;

  /** ...or at this share of the signal, where it causes no errors. */
  private static final double SIGNAL_SHARE = 0.008;

  /** A trellis is doubled only if that removes this much of what a larger one would leave. */
  private static final double WORTHWHILE = 1.25;

  private final int relays;
  private final int symbols;
  private final float[] gram;
  private final float[] energies = new float[LANES];

  /** Row l: the leakage from further than l symbols. */
  private final float[] beyond = LaneKernels.rows(MAX_LAG + 1);

  private int lanes;

  LeakageProfile(int relays, int symbols) {
    this.relays = relays;
    this.symbols = symbols;
    gram = LaneKernels.rows(relays * (MAX_LAG + 1) * relays);
  }

  void measure(TurningCoupling coupling, int lanes) {
    this.lanes = lanes;
    Arrays.fill(beyond, 0);
    int reach = coupling.reach();
    int instants = Math.min(4, 1 + symbols / coupling.blockSteps() / 2);
    for (int i = 0; i < instants; i++) {
      coupling.fill(symbols * (i + 0.5) / instants, reach, 0, gram);
      for (int row = 0; row < relays * (reach + 1) * relays; row++) {
        int lag = reach - row / relays % (reach + 1);
        for (int lane = 0; lag > 0 && lane < LANES; lane++) {
          float value = gram[row * LANES + lane];
          // Each coupling acts both ways, on the later symbol and on the earlier.
          beyond[(lag - 1) * LANES + lane] += 2 * value * value / instants;
        }
      }
    }
    for (int at = MAX_LAG * LANES - 1; at >= 0; at--) {
      beyond[at] += beyond[at + LANES];
    }
    Arrays.fill(energies, 0);
    for (int r = 0; r < relays; r++) {
      for (int lane = 0; lane < LANES; lane++) {
        energies[lane] += gram[((r * (reach + 1) + reach) * relays + r) * LANES + lane];
      }
    }
  }

  /** The fewest lags that do nearly as well as the most. */
  int lagsNeeded(int fewest, int most) {
    double enough = Math.max(1, WORTHWHILE * harm(most));
    int lags = fewest;
    while (lags < most && harm(lags) > enough) {
      lags++;
    }
    return lags;
  }

  /** Whether the leakage matters, when a share {@code doubt} of it is left. */
  boolean mattersBeyond(int lags, float doubt) {
    return doubt * harm(lags) > 1;
  }

  /** Noise over noise plus leakage, when a share {@code doubt} of the leakage is left. */
  float noiseShare(int lane, int lags, float doubt) {
    return energies[lane] / (energies[lane] + doubt * beyond[lags * LANES + lane]);
  }

  /** The leakage as a multiple of what is harmless, in the mean over the segments. */
  private double harm(int lags) {
    double sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      double energy = energies[lane];
      double harmless = energy * Math.max(NOISE_SHARE, SIGNAL_SHARE * energy);
      double harm = beyond[lags * LANES + lane] / harmless;
      sum += Double.isFinite(harm) ? harm : 0;
    }
    return sum / lanes;
  }
}
