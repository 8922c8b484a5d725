package io.coopsdr.lab.study;

import io.coopsdr.lab.Link;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Scheme;

/**
 * Finds the SNR of a frame error rate while sending nearly every frame close to it. After each
 * batch of frames the SNR moves by how far the errors were from those expected, and the answer is
 * its mean. Every link gets the same draws, so differences between links are closer than the
 * results.
 *
 * @param errors the frames in error that a result rests on
 */
record Staircase(long seed, int errors) {
  /** Steps per surplus error, in dB, that suit the slope of a fading and of a steady link. */
  static final double FADING_STEP_DB = 0.17;

  static final double STEADY_STEP_DB = 0.04;

  private static final int ERRORS_PER_BATCH = 2;
  private static final int MAX_SURPLUS = 6;
  private static final int SETTLING_BATCHES = 3;
  private static final int APPROACH_FRAMES = 20;
  private static final double LOWEST_SNR_DB = -15;
  private static final double HIGHEST_SNR_DB = 50;

  /**
   * The SNR at which {@code sim --air} loses {@code target} of its frames; NaN if there is none.
   */
  double thresholdDb(
      Scheme scheme, String arguments, double target, double stepDb, double guessDb) {
    LinkModel model = Link.parse(scheme, true, arguments).newModel();
    int frames = (int) Math.round(ERRORS_PER_BATCH / target);
    double snrDb = approach(model, Double.isNaN(guessDb) ? 0 : guessDb, APPROACH_FRAMES, 1);
    snrDb = frames > APPROACH_FRAMES ? approach(model, snrDb, frames, 6 * stepDb) : snrDb;
    int batches = Math.max(1, errors / ERRORS_PER_BATCH);
    double sum = 0;
    for (int batch = -SETTLING_BATCHES; batch < batches && !Double.isNaN(snrDb); batch++) {
      int lost = lost(model, snrDb, batch + SETTLING_BATCHES, frames);
      snrDb += stepDb * Math.min(MAX_SURPLUS, lost - ERRORS_PER_BATCH);
      sum += batch >= 0 ? snrDb : 0;
    }
    return Double.isNaN(snrDb) ? snrDb : sum / batches;
  }

  /** Walks until the errors of a batch cross those expected. */
  private double approach(LinkModel model, double fromDb, int frames, double stepDb) {
    int direction = 0;
    double snrDb = fromDb;
    for (int batch = -1; snrDb >= LOWEST_SNR_DB && snrDb <= HIGHEST_SNR_DB; batch--) {
      int lost = lost(model, snrDb, batch, frames);
      int next = lost >= ERRORS_PER_BATCH ? 1 : -1;
      if (next == -direction) {
        return snrDb;
      }
      direction = next;
      snrDb += direction * stepDb * (2 * lost > frames ? 2 : 1);
    }
    return Double.NaN;
  }

  private int lost(LinkModel model, double snrDb, int batch, int frames) {
    ErrorCounts counts = new ErrorCounts();
    model.run(snrDb, (seed << 20) + batch, frames, counts);
    return (int) counts.frameErrors();
  }
}
