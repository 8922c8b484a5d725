package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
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

  /** Every so many slopes are tried first, and then those around the best. */
  private static final int COARSE_SLOPES = 4;

  /** The most delays that are tried on one piece, in whole vectors. */
  private static final int DELAYS = Residual.wholeVectors(2 * (int) MAX_SLIP_SAMPLES * PHASES + 8);

  /** Where tap 0 lies in {@link #fine}. */
  private static final int ZERO = PHASES * TAPS + DELAYS;

  private final Taps algebra = new Taps();
  private final IqBuffer delayed = new IqBuffer(TAPS);

  /** The preamble's taps at every quarter sample, latest first, between zeros. */
  private final IqBuffer fine = new IqBuffer(ZERO + DELAYS);

  private final IqBuffer products = new IqBuffer(DELAYS);
  private final double[][] inversePowers = new double[2][PHASES];

  /** Each known piece's log-likelihood, at its best gain, for every delay within its reach. */
  private double[][] profiles = new double[0][];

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
      algebra.delay(burst.taps(), 0, (double) phase / PHASES, delayed, 0);
      for (int l = 0; l < TAPS; l++) {
        fine.i()[ZERO + phase - PHASES * l] = delayed.i()[l];
        fine.q()[ZERO + phase - PHASES * l] = delayed.q()[l];
      }
      for (int piece = 1; piece <= 2; piece++) {
        if (soundings.isKnown(piece)) {
          inversePowers[piece % 2][phase] =
              1 / algebra.power(soundings.autocorrelation(piece), delayed, 0);
        }
      }
    }
    double step = 1.0 / SLOPES_PER_SAMPLE / layout.samples();
    int half = (int) (maxSlipSamples(layout) * SLOPES_PER_SAMPLE) + 1;
    if (profiles.length < layout.pieces()) {
      profiles = new double[layout.pieces()][DELAYS];
    }
    for (int piece = 1; piece < layout.pieces(); piece++) {
      if (soundings.isKnown(piece)) {
        measure(soundings, piece, reach(step * layout.age(piece) * PHASES, half));
      }
    }
    Arrays.fill(likelihoods, Double.NEGATIVE_INFINITY);
    int outermost = (half - 1) / COARSE_SLOPES * COARSE_SLOPES, best = 0;
    weigh(soundings, step, half, -outermost, outermost, COARSE_SLOPES);
    for (int k = -outermost; k <= outermost; k += COARSE_SLOPES) {
      best = likelihoods[half + k] > likelihoods[half + best] ? k : best;
    }
    weigh(
        soundings,
        step,
        half,
        Math.max(best - COARSE_SLOPES, -half),
        Math.min(best + COARSE_SLOPES, half),
        1);
    return Parabola.peak(likelihoods, half) * step;
  }

  private static int reach(double quartersPerSlope, int half) {
    return (int) Math.round(half * quartersPerSlope) + 1;
  }

  private void measure(Soundings soundings, int piece, int reach) {
    int at = Soundings.offset(piece), first = Taps.first(soundings.correlations, at);
    int count = Taps.end(soundings.correlations, at) - first;
    Correlator.strided(
        soundings.correlations,
        at + first,
        count,
        fine,
        ZERO - reach - PHASES * first,
        -PHASES,
        Residual.wholeVectors(2 * reach + 1),
        products,
        0);
    double weight = 1 / (soundings.layout.length(piece) * soundings.residualPower(piece));
    double[] profile = profiles[piece], inversePower = inversePowers[piece % 2];
    for (int n = 0; n <= 2 * reach; n++) {
      double re = products.i()[n], im = products.q()[n];
      profile[n] = weight * (re * re + im * im) * inversePower[(n - reach) & (PHASES - 1)];
    }
  }

  /** Works out the log-likelihoods of the slopes from {@code first} to {@code last}. */
  private void weigh(Soundings soundings, double step, int half, int first, int last, int stride) {
    for (int k = first; k <= last; k += stride) {
      double sigmas = k * step / USUAL_DRIFT;
      likelihoods[half + k] = -sigmas * sigmas / 2;
    }
    for (int piece = 1; piece < soundings.layout.pieces(); piece++) {
      if (soundings.isKnown(piece)) {
        double quartersPerSlope = step * soundings.layout.age(piece) * PHASES;
        int reach = reach(quartersPerSlope, half);
        for (int k = first; k <= last; k += stride) {
          likelihoods[half + k] += Parabola.value(profiles[piece], reach + k * quartersPerSlope);
        }
      }
    }
  }
}
