package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/** Finds how fast a burst's delay drifts: the slope along which its soundings are strongest. */
final class DriftEstimator {
  private static final double MAX_DRIFT = 120e-6;
  private static final double MAX_SLIP_SAMPLES = 20;

  /** The prior's standard deviation, which steadies short or weak bursts. */
  private static final double USUAL_DRIFT = 40e-6;

  /** Delays are tried in quarter samples, and slopes in eighths of a sample at the burst's end. */
  private static final int PHASES = 4;

  private static final int SLOPES_PER_SAMPLE = 8;

  private final Taps algebra = new Taps();
  private final IqBuffer delayed = new IqBuffer(PHASES * TAPS);
  private final IqBuffer product = new IqBuffer(1);
  private final double[][] powers = new double[2][PHASES];
  private final double[] profile = new double[2 * (int) MAX_SLIP_SAMPLES * PHASES + 8];
  private final double[] likelihoods =
      new double[2 * (int) MAX_SLIP_SAMPLES * SLOPES_PER_SAMPLE + 3];

  /** The furthest that a burst can have slipped by its end. */
  static double maxSlipSamples(BurstLayout layout) {
    return Math.min(MAX_DRIFT * layout.samples(), MAX_SLIP_SAMPLES);
  }

  /** The drift in samples per sample. */
  double estimate(Burst burst, Soundings soundings) {
    BurstLayout layout = soundings.layout;
    for (int phase = 0; phase < PHASES; phase++) {
      algebra.delay(burst.taps(), 0, (double) phase / PHASES, delayed, phase * TAPS);
      for (int piece = 1; piece <= 2; piece++) {
        if (soundings.isKnown(piece)) {
          powers[piece % 2][phase] =
              algebra.power(soundings.autocorrelation(piece), delayed, phase * TAPS);
        }
      }
    }
    double step = 1.0 / SLOPES_PER_SAMPLE / layout.samples();
    int half = (int) (maxSlipSamples(layout) * SLOPES_PER_SAMPLE) + 1;
    Arrays.fill(likelihoods, 0);
    for (int piece = 1; piece < layout.pieces(); piece++) {
      if (soundings.isKnown(piece)) {
        addPiece(soundings, piece, step * layout.age(piece) * PHASES, half);
      }
    }
    for (int k = 0; k <= 2 * half; k++) {
      double sigmas = (k - half) * step / USUAL_DRIFT;
      likelihoods[k] -= sigmas * sigmas / 2;
    }
    return Parabola.peak(likelihoods, half) * step;
  }

  /** Adds a piece's log-likelihood, at its best gain, for every slope. */
  private void addPiece(Soundings soundings, int piece, double quartersPerSlope, int half) {
    int reach = (int) Math.round(half * quartersPerSlope) + 1;
    double weight = 1 / (soundings.layout.length(piece) * soundings.residualPower(piece));
    for (int quarters = -reach; quarters <= reach; quarters++) {
      int phase = Math.floorMod(quarters, PHASES);
      int at = Soundings.offset(piece) + Math.floorDiv(quarters, PHASES);
      Samples.dot(soundings.correlations, at, delayed, phase * TAPS, TAPS, product, 0);
      double re = product.i()[0], im = product.q()[0];
      profile[reach + quarters] = weight * (re * re + im * im) / powers[piece % 2][phase];
    }
    for (int k = -half; k <= half; k++) {
      likelihoods[half + k] += Parabola.value(profile, reach + k * quartersPerSlope);
    }
  }
}
