package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_START;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.SIGNATURE_START;

import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Confirms a chirp peak against the relay's signature. The peak leaves open which period it is and
 * how many whole bins the carrier is off; each answer puts the signature somewhere else.
 */
final class SignatureCheck {
  /** Offsets up to 10.5 bins of 128: 0.082 cycles per sample, or 5.25 subcarriers of 64. */
  private static final int MAX_BINS = 10;

  private static final int LENGTH = ROLE_START - SIGNATURE_START;

  /** The burst starts from this far before the peak's sample to a period after it. */
  private static final int EARLIEST = 3 * CHIRP_PERIOD;

  private static final int PERIODS = 4;
  private static final int SPAN = PERIODS * CHIRP_PERIOD + LENGTH;

  /** Over some 150 trials, noise gets this far about once in 1000 times. */
  static final double THRESHOLD = 13;

  /** Each relay's signature at every whole-bin offset, one after another. */
  private final IqBuffer[] shifted;

  private final IqBuffer window = new IqBuffer(SPAN);
  private final IqBuffer product = new IqBuffer(1);
  private final double[] energyBefore = new double[SPAN + 1];

  SignatureCheck(int relays) {
    shifted = new IqBuffer[relays];
    for (int r = 0; r < relays; r++) {
      shifted[r] = new IqBuffer((2 * MAX_BINS + 1) * LENGTH);
      for (int bins = -MAX_BINS; bins <= MAX_BINS; bins++) {
        IqBuffer opening = Training.of(r + 1).opening;
        double cfo = (double) bins / CHIRP_PERIOD;
        Mixer.rotate(opening, SIGNATURE_START, shifted[r], offsetOf(bins), LENGTH, cfo, 0);
      }
    }
  }

  /** A test of the signature at a whole-bin offset and a delay into the window. */
  interface Score {
    double of(int relayId, int bins, int delay);
  }

  /** The place at which a peak's signature fits best. */
  record Fit(Arrival arrival, int bins, int delay) {}

  @Nullable Arrival confirm(Residual stream, ChirpSearch.Peak peak) {
    load(stream, peak);
    Fit fit = bestFit(peak, this::score, THRESHOLD);
    return fit == null ? null : fit.arrival();
  }

  /** Takes in the window in which a peak's signature must lie. */
  void load(Residual stream, ChirpSearch.Peak peak) {
    long from = peak.sample() - EARLIEST;
    double fraction = peak.binFraction();
    stream.derotate(from + SIGNATURE_START, SPAN, fraction / CHIRP_PERIOD, 0, window);
    for (int n = 0; n < SPAN; n++) {
      float i = window.i()[n], q = window.q()[n];
      energyBefore[n + 1] = energyBefore[n] + (i * i + q * q);
    }
  }

  /** The magnitude of the correlation coefficient between two antennas' windows. */
  double correlationWith(SignatureCheck other) {
    Samples.dot(window, 0, other.window, 0, SPAN, product, 0);
    double energies = Samples.energy(window, 0, SPAN) * Samples.energy(other.window, 0, SPAN);
    return energies > 0 ? Math.hypot(product.i()[0], product.q()[0]) / Math.sqrt(energies) : 0;
  }

  /** The best of the places that a peak leaves open, if its score passes the threshold. */
  static @Nullable Fit bestFit(ChirpSearch.Peak peak, Score scores, double threshold) {
    long from = peak.sample() - EARLIEST;
    double fraction = peak.binFraction();
    int root = Training.of(peak.relayId()).root;
    // Between two bins the peak splits, and either half may be the one that was found.
    int halves = Math.abs(fraction) > 0.25 ? 2 : 1;
    double best = threshold;
    int bestDelay = -1, bestBins = 0;
    for (int half = 0; half < halves; half++) {
      for (int bins = -MAX_BINS; bins <= MAX_BINS; bins++) {
        int phase = Math.floorMod(root * (bins + (fraction > 0 ? half : -half)), CHIRP_PERIOD);
        for (int delay = phase; delay < PERIODS * CHIRP_PERIOD; delay += CHIRP_PERIOD) {
          double score = scores.of(peak.relayId(), bins, delay);
          if (score > best) {
            best = score;
            bestDelay = delay;
            bestBins = bins;
          }
        }
      }
    }
    return bestDelay < 0
        ? null
        : new Fit(
            new Arrival(peak.relayId(), from + bestDelay, (bestBins + fraction) / CHIRP_PERIOD),
            bestBins,
            bestDelay);
  }

  /** The squared correlation, with mean 1 on noise. */
  double score(int relayId, int bins, int delay) {
    Samples.dot(window, delay, shifted[relayId - 1], offsetOf(bins), LENGTH, product, 0);
    double re = product.i()[0], im = product.q()[0];
    double energy = energyBefore[delay + LENGTH] - energyBefore[delay];
    return energy > 1e-12 * energyBefore[SPAN] ? (re * re + im * im) / energy : 0;
  }

  private static int offsetOf(int bins) {
    return (bins + MAX_BINS) * LENGTH;
  }
}
