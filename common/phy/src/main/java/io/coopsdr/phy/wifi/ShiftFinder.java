package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.LONG_TRAINING;
import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Recognises the long training symbol in a spectrum, and tells by how many whole subcarriers it is
 * shifted, without knowing the timing or the channel.
 *
 * <p>Nearby carriers see nearly one channel, so Y[k + lag] conj(Y[k]) shows the training's pattern
 * of sign changes. Lag 1 suits most channels; lag 4 covers the one that it does not, two equal
 * paths a whole guard apart. Taking square roots of the magnitudes keeps a spur from dominating.
 */
final class ShiftFinder {
  /** The most subcarriers of offset that are tried either way. */
  static final int MAX_SHIFT = 10;

  /** Of a possible 96; noise passes it about once in a thousand, and a tone never. */
  private static final double MIN_SCORE = 10.5;

  private static final int[] LAGS = {1, 4};

  /** The shifts tried, rounded up to whole vectors. */
  private static final int CORRELATIONS = 32;

  private final IqBuffer patterns = new IqBuffer(LAGS.length * SIZE);
  private final IqBuffer products = new IqBuffer(2 * SIZE);
  private final IqBuffer correlations = new IqBuffer(CORRELATIONS);
  private final double[] scores = new double[2 * MAX_SHIFT + 1];

  ShiftFinder() {
    for (int n = 0; n < LAGS.length; n++) {
      for (int c : Carriers.USED) {
        patterns.i()[n * SIZE + c] = LONG_TRAINING[c] * LONG_TRAINING[c + LAGS[n]];
      }
    }
  }

  /** Empty if the spectrum is not that of a long training symbol. */
  OptionalInt find(IqBuffer spectrum) {
    Arrays.fill(scores, 0);
    for (int n = 0; n < LAGS.length; n++) {
      double energy = multiplyNeighbours(spectrum, LAGS[n]);
      Correlator.cross(patterns, n * SIZE, SIZE, products, 0, CORRELATIONS, correlations, 0);
      for (int k = 0; k < scores.length; k++) {
        double i = correlations.i()[k], q = correlations.q()[k];
        scores[k] += (i * i + q * q) / energy;
      }
    }
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return scores[best] > MIN_SCORE ? OptionalInt.of(best - MAX_SHIFT) : OptionalInt.empty();
  }

  /** Fills {@link #products} cyclically, starting at the lowest shift, and returns their energy. */
  private double multiplyNeighbours(IqBuffer spectrum, int lag) {
    float[] yi = spectrum.i(), yq = spectrum.q();
    double energy = 0;
    for (int c = 0; c < SIZE; c++) {
      int next = (c + lag) % SIZE;
      double i = yi[next] * yi[c] + yq[next] * yq[c];
      double q = yq[next] * yi[c] - yi[next] * yq[c];
      double magnitude = Math.sqrt(i * i + q * q);
      double scale = magnitude > 0 ? 1 / Math.sqrt(magnitude) : 0;
      products.i()[(c + MAX_SHIFT) % SIZE] = (float) (i * scale);
      products.q()[(c + MAX_SHIFT) % SIZE] = (float) (q * scale);
      energy += magnitude;
    }
    products.copyTo(0, products, SIZE, SIZE);
    return energy;
  }
}
