package io.coopsdr.node.link.internal;

import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Scheme;
import java.util.Arrays;

/**
 * The chance that a frame passes one hop: σ((SNR − T) / s). The threshold T starts from the
 * format's bits per symbol and is corrected by each frame's fate, by Bayesian logistic regression:
 *
 * <pre>
 * T = T₀(format) + w · (1, bits − 3, log₂(bytes / 1000), imbalance, format's own term)
 * </pre>
 *
 * <p>So what one format suffers tells on the others, and the losses of a poor radio, of motion or
 * of a scheme without a table are all learnt.
 */
final class Thresholds {
  private static final int SHARED = 4;
  private static final double[] PRIOR = {0, 0, 0.25, 0.5};
  private static final double[] PRIOR_VARIANCE = {2, 0.15, 0.05, 0.15};
  private static final double OWN_VARIANCE = 0.5;

  /** s, which covers what a channel's shape adds to its SNR. */
  private static final double SOFTNESS_DB = 0.6;

  /**
   * Each frame moves the belief this far back to the prior, so that old lessons are tried again.
   */
  private static final double FORGETTING = 0.001;

  /** Frames that fail at any SNR, as in a collision, teach less, unless they come in a row. */
  private static final double STRAY_LOSS = 0.005;

  private static final double LEAST_WEIGHT = 0.15;

  /** Phase I's sensitivity in white noise, with what two paths add at each code rate. */
  private static final double[] PHASE_ONE_DB = {-0.5, 3.5, 3, 7, 8.7, 13.3, 16.5, 18.7};

  private final double[] baseDb;
  private final double[] bits;
  private final double[] weights;
  private final double[][] covariance;
  private int failuresInARow;

  private Thresholds(double[] baseDb, double[] bits) {
    this.baseDb = baseDb;
    this.bits = bits;
    int size = SHARED + bits.length;
    weights = Arrays.copyOf(PRIOR, size);
    covariance = new double[size][size];
    forget(1);
  }

  static Thresholds ofPhaseOne() {
    return new Thresholds(
        PHASE_ONE_DB, Ladders.RATES.stream().mapToDouble(rate -> rate.mbps() / 12.0).toArray());
  }

  /**
   * T₀ is Shannon's 2^bits − 1 and a gap that grows with the bits, and faster where the relays'
   * bursts overlap askew, since each must then be cancelled under the other.
   */
  static Thresholds ofPhaseTwo(Scheme scheme, boolean overlapping) {
    int formats = 1 + scheme.modes().stream().mapToInt(Mode::number).max().orElse(0);
    double gapDbPerBit = overlapping ? 2.3 : 0.3;
    double[] bits = new double[formats];
    Arrays.fill(bits, 1);
    for (Mode mode : scheme.modes()) {
      bits[mode.number()] = mode.modulation().bitsPerSymbol() * mode.codeRate().value();
    }
    return new Thresholds(
        Arrays.stream(bits)
            .map(b -> 10 * Math.log10(Math.pow(2, b) - 1) + 1.2 + gapDbPerBit * b)
            .toArray(),
        bits);
  }

  /** T with relays of equal strength. */
  double thresholdDb(int format, int frameBytes) {
    double[] x = features(format, frameBytes, 0);
    return baseDb[format] + dot(weights, x);
  }

  /** The dB that T rises for each dB of imbalance. */
  double imbalanceWeight() {
    return weights[3];
  }

  /** σ(margin / s), by a rational function that is within 0.01 of it. */
  static double chance(double marginDb) {
    double u = Math.abs(marginDb) / SOFTNESS_DB;
    double tail = 1 / (2 + u * (1 + u * (0.5 + u * (0.15 + u * u * 0.02))));
    return marginDb > 0 ? 1 - tail : tail;
  }

  void learn(Reading reading, double snrDb, double imbalanceDb) {
    if (reading.format() >= bits.length) {
      return;
    }
    forget(FORGETTING);
    double[] x = features(reading.format(), reading.frameBytes(), imbalanceDb);
    double[] gain = Arrays.stream(covariance).mapToDouble(row -> dot(row, x)).toArray();
    // The doubt about T softens the curve (MacKay's π/8).
    double softness = Math.sqrt(SOFTNESS_DB * SOFTNESS_DB + Math.PI / 8 * dot(gain, x));
    double p =
        chance((snrDb - baseDb[reading.format()] - dot(weights, x)) * SOFTNESS_DB / softness);
    failuresInARow = reading.ok() ? 0 : failuresInARow + 1;
    double blame =
        Math.max(Math.min(1, LEAST_WEIGHT * failuresInARow), (1 - p) / (1 - p + STRAY_LOSS * p));
    double error = reading.ok() ? p - 1 : p * blame;
    double information = p * (1 - p) / (softness * softness);
    for (int row = 0; row < x.length; row++) {
      weights[row] += gain[row] * error / softness;
      for (int column = 0; column < x.length; column++) {
        covariance[row][column] -= gain[row] * gain[column] * information;
      }
    }
  }

  private void forget(double share) {
    for (int row = 0; row < weights.length; row++) {
      weights[row] += share * ((row < SHARED ? PRIOR[row] : 0) - weights[row]);
      for (int column = 0; column < weights.length; column++) {
        covariance[row][column] *= 1 - share;
      }
      covariance[row][row] += share * (row < SHARED ? PRIOR_VARIANCE[row] : OWN_VARIANCE);
    }
  }

  private double[] features(int format, int frameBytes, double imbalanceDb) {
    double[] x = new double[weights.length];
    x[0] = 1;
    x[1] = bits[format] - 3;
    // The curve of errors is steeper where they are rarer, so long frames pay less for a doubling.
    x[2] = Math.log(frameBytes / 1000.0) / Math.log(frameBytes > 1000 ? 4 : 2);
    x[3] = imbalanceDb;
    x[SHARED + format] = 1;
    return x;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int n = 0; n < a.length; n++) {
      sum += a[n] * b[n];
    }
    return sum;
  }
}
