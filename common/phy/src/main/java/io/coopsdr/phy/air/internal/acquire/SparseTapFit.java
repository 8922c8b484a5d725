package io.coopsdr.phy.air.internal.acquire;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * Least-squares taps, taken one at a time for as long as the next explains more than noise would.
 * Every tap that is estimated costs one sample's worth of noise, so the empty ones are left out.
 * This is a Cholesky factorisation of the Gram matrix, pivoted on the gain in fit.
 */
final class SparseTapFit {
  /** The candidates are the middle taps; the rest are room for the clock to drift. */
  static final int CANDIDATES = Autocorrelation.LAGS;

  static final int FIRST_CANDIDATE = (Taps.TAPS - CANDIDATES) / 2;

  private static final int MAX_CHOSEN = 36;

  /** Keeps the taps bounded outside the training's band. */
  private static final float RIDGE = 2e-4f;

  private final IqBuffer columns = new IqBuffer(MAX_CHOSEN * CANDIDATES);
  private final IqBuffer unexplained = new IqBuffer(CANDIDATES);
  private final IqBuffer projections = new IqBuffer(MAX_CHOSEN);
  private final IqBuffer row = new IqBuffer(MAX_CHOSEN);
  private final IqBuffer explained = new IqBuffer(CANDIDATES);
  private final float[] pivots = new float[CANDIDATES];
  private final float[] squares = new float[CANDIDATES];
  private final int[] chosen = new int[MAX_CHOSEN];

  /**
   * Writes {@link Taps#TAPS} taps.
   *
   * @param correlation of the received samples with the waveform, indexed by tap
   * @param power the received samples' mean power
   * @param threshold what a tap must explain, in samples' worth of noise
   */
  void solve(
      Autocorrelation a,
      IqBuffer correlation,
      int length,
      double power,
      double threshold,
      IqBuffer taps) {
    Samples.scale(correlation, FIRST_CANDIDATE, 1f / length, 0, unexplained, 0, CANDIDATES);
    Arrays.fill(pivots, a.power() * (1 + RIDGE));
    double left = power;
    int count = 0;
    for (; count < MAX_CHOSEN; count++) {
      int best = bestCandidate();
      float gain = best < 0 ? 0 : squares[best] / pivots[best];
      double noise = Math.max(left - gain, 1e-3 * power);
      if (best < 0 || (count > 0 && gain * length < threshold * noise)) {
        break;
      }
      take(a, count, best);
      left -= gain;
    }
    backSubstitute(count, taps);
  }

  /** The tap that would explain the most, or −1 if none would explain anything. */
  private int bestCandidate() {
    Samples.magnitudeSquared(unexplained, 0, squares, 0, CANDIDATES);
    // Positive floats order as their bits do. The lowest bits make way for the tap's number.
    int highest = 0;
    for (int l = 0; l < CANDIDATES; l++) {
      int usable = Float.floatToRawIntBits(RIDGE - pivots[l]) >> 31;
      int gain = Float.floatToRawIntBits(squares[l] / pivots[l]) & -64;
      highest = Math.max(highest, (gain | l) & usable);
    }
    return highest < 64 ? -1 : highest & 63;
  }

  private void take(Autocorrelation a, int step, int tap) {
    int column = step * CANDIDATES;
    a.values.copyTo(Autocorrelation.ZERO - tap, columns, column, CANDIDATES);
    columns.i()[column + tap] += a.power() * RIDGE;
    for (int earlier = 0; earlier < step; earlier++) {
      row.i()[earlier] = columns.i()[earlier * CANDIDATES + tap];
      row.q()[earlier] = columns.q()[earlier * CANDIDATES + tap];
    }
    Correlator.strided(row, 0, step, columns, 0, CANDIDATES, CANDIDATES, explained, 0);
    Samples.addScaled(explained, 0, -1, 0, columns, column, CANDIDATES);
    float scale = (float) (1 / Math.sqrt(pivots[tap]));
    Samples.scale(columns, column, CANDIDATES, scale);
    float i = unexplained.i()[tap] * scale, q = unexplained.q()[tap] * scale;
    projections.i()[step] = i;
    projections.q()[step] = q;
    Samples.addScaled(columns, column, -i, -q, unexplained, 0, CANDIDATES);
    for (int l = 0; l < CANDIDATES; l++) {
      float re = columns.i()[column + l], im = columns.q()[column + l];
      pivots[l] -= re * re + im * im;
    }
    pivots[tap] = 0;
    chosen[step] = tap;
  }

  private void backSubstitute(int count, IqBuffer taps) {
    taps.clear(0, Taps.TAPS);
    for (int step = count - 1; step >= 0; step--) {
      int column = step * CANDIDATES;
      float re = projections.i()[step], im = projections.q()[step];
      for (int later = step + 1; later < count; later++) {
        float li = columns.i()[column + chosen[later]], lq = columns.q()[column + chosen[later]];
        int tap = FIRST_CANDIDATE + chosen[later];
        re -= li * taps.i()[tap] + lq * taps.q()[tap];
        im -= li * taps.q()[tap] - lq * taps.i()[tap];
      }
      float diagonal = columns.i()[column + chosen[step]];
      taps.i()[FIRST_CANDIDATE + chosen[step]] = re / diagonal;
      taps.q()[FIRST_CANDIDATE + chosen[step]] = im / diagonal;
    }
  }
}
