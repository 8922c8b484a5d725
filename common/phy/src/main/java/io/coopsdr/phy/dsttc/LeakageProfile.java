package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.dsttc.TurningCoupling.MAX_LAG;

import java.util.Arrays;

/**
 * The harm that each coupling would do if it were ignored. With E = Σ_r G_0[r][r], the matched
 * filters' outputs hold signal of power E², noise of power E, and leakage of power Σ G_l[r][s]².
 * Harm is leakage as a multiple of what can be tolerated, in the mean over the segments.
 */
final class LeakageProfile {
  static final double NEGLIGIBLE_HARM = 0.02;

  /** Leakage is tolerable at this share of the noise, 0.2 dB... */
  private static final double NOISE_SHARE = 0.05;

  /** ...or at this share of the signal, where it causes no errors. */
  private static final double SIGNAL_SHARE = 0.008;

  /** A rough search lets leakage and noise together reach this share of the signal. */
  private static final double ROUGH_SHARE = 0.1;

  /** A trellis may leave this many times the harm that the largest would. */
  private static final double SLACK = 1.25;

  private final int relays;
  private final int symbols;
  private final float[] gram;
  private final float[] weights = new float[LANES];

  /** By lag, later relay and earlier relay. */
  private final double[] harms;

  private boolean lenient;

  LeakageProfile(int relays, int symbols) {
    this.relays = relays;
    this.symbols = symbols;
    harms = new double[(MAX_LAG + 1) * relays * relays];
    gram = LaneKernels.rows(harms.length);
  }

  /** The interference that can be left unmodelled at an SNR, as a multiple of the noise. */
  static double tolerable(double snr, boolean rough) {
    double usual = Math.max(NOISE_SHARE, SIGNAL_SHARE * snr);
    return rough ? Math.max(usual, ROUGH_SHARE * snr - 1) : usual;
  }

  /** Whether the last measurement was any more lenient for being rough. */
  boolean isRough() {
    return lenient;
  }

  void measure(TurningCoupling coupling, int lanes, boolean rough) {
    Arrays.fill(harms, 0);
    lenient = false;
    int lagCount = coupling.reach() + 1;
    int instants = Math.min(4, 1 + symbols / coupling.blockSteps() / 2);
    for (int i = 0; i < instants; i++) {
      coupling.fill(symbols * (i + 0.5) / instants, lagCount - 1, 0, gram);
      for (int lane = 0; lane < lanes; lane++) {
        double energy = 0;
        for (int r = 0; r < relays; r++) {
          energy += gram[(((r + 1) * lagCount - 1) * relays + r) * LANES + lane];
        }
        lenient |= tolerable(energy, rough) > tolerable(energy, false);
        // Each coupling leaks both ways, into the later symbol and into the earlier.
        weights[lane] = (float) (2 / (energy * tolerable(energy, rough) * instants * lanes));
      }
      for (int row = 0; row < relays * lagCount * relays; row++) {
        int lag = lagCount - 1 - row / relays % lagCount;
        harms[index(row / relays / lagCount, lag, row % relays)] += weighted(row, lanes);
      }
    }
  }

  double harm(int later, int lag, int earlier) {
    return harms[index(later, lag, earlier)];
  }

  /** The fewest lags that do nearly as well as the most. */
  int lagsNeeded(int fewest, int most) {
    double enough = Math.max(1, SLACK * harmBeyond(most));
    int lags = fewest;
    while (lags < most && harmBeyond(lags) > enough) {
      lags++;
    }
    return lags;
  }

  boolean mattersBeyond(int lags) {
    return harmBeyond(lags) > 1;
  }

  private double harmBeyond(int lags) {
    double sum = 0;
    for (int i = index(0, lags + 1, 0); i < harms.length; i++) {
      sum += harms[i];
    }
    return sum;
  }

  private double weighted(int row, int lanes) {
    double sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      float harm = weights[lane] * gram[row * LANES + lane] * gram[row * LANES + lane];
      sum += Float.isFinite(harm) ? harm : 0;
    }
    return sum;
  }

  private int index(int later, int lag, int earlier) {
    return (lag * relays + later) * relays + earlier;
  }
}
