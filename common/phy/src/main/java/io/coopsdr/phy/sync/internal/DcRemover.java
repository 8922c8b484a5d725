package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * Subtracts a level that is constant but for steps. The windows of a block vote with the inverse of
 * their variance, so a loud burst does not leak into the quiet beside it.
 */
final class DcRemover {
  private static final int WINDOW = 128;
  private static final int WINDOWS = BlockCleaner.BLOCK_SAMPLES / WINDOW;

  /** Two levels differ if their distance is this many variances; noise does so once in 10^9. */
  private static final double STEP_VARIANCES = 22;

  /** What is left of the earlier blocks' vote after each block. */
  private static final double MEMORY = 0.9;

  private final IqBuffer means = new IqBuffer(WINDOWS);
  private final IqBuffer levels = new IqBuffer(WINDOWS);
  private final double[] weights = new double[WINDOWS];
  private final Vote earlier = new Vote();
  private final Vote left = new Vote();
  private final Vote right = new Vote();

  void clean(IqBuffer block) {
    for (int w = 0; w < WINDOWS; w++) {
      Samples.mean(block, w * WINDOW, WINDOW, means, w);
      double power = Samples.energy(block, w * WINDOW, WINDOW) / WINDOW;
      double i = means.i()[w], q = means.q()[w];
      weights[w] = WINDOW / Math.max(power - i * i - q * q, 1e-6 * power + 1e-30);
    }
    findLevels(0, WINDOWS);
    int from = 0;
    for (int w = 0; w < WINDOWS; w++) {
      boolean last = w == WINDOWS - 1;
      if (last || levels.i()[w] != levels.i()[w + 1] || levels.q()[w] != levels.q()[w + 1]) {
        int to = last ? WINDOWS * WINDOW : locateStep(block, from, w);
        Samples.addConstant(block, from, -levels.i()[w], -levels.q()[w], block, from, to - from);
        from = to;
      }
    }
  }

  /** Splits a run of windows at its clearest step, for as long as there is one. */
  private void findLevels(int from, int to) {
    int split = from;
    double clearest = STEP_VARIANCES;
    for (int w = from + 1; w < to; w++) {
      double distance = count(left, from, w).distance(count(right, w, to));
      if (distance > clearest) {
        clearest = distance;
        split = w;
      }
    }
    if (split > from) {
      findLevels(from, split);
      findLevels(split, to);
      return;
    }
    count(left, from, to);
    if (from == 0 && earlier.weight > 0 && left.distance(earlier) < STEP_VARIANCES / 2) {
      left.add(earlier.i(), earlier.q(), MEMORY * earlier.weight);
    }
    for (int w = from; w < to; w++) {
      levels.i()[w] = (float) left.i();
      levels.q()[w] = (float) left.q();
    }
    earlier.clear();
    earlier.add(left.i(), left.q(), left.weight);
  }

  /** The sample in two neighbouring windows from which the second one's level fits better. */
  private int locateStep(IqBuffer block, int notBefore, int window) {
    double middleI = (levels.i()[window] + levels.i()[window + 1]) / 2.0;
    double middleQ = (levels.q()[window] + levels.q()[window + 1]) / 2.0;
    double stepI = levels.i()[window + 1] - middleI, stepQ = levels.q()[window + 1] - middleQ;
    int best = Math.max(notBefore, window * WINDOW);
    double sum = 0, lowest = 0;
    for (int n = best; n < (window + 2) * WINDOW; n++) {
      sum += (block.i()[n] - middleI) * stepI + (block.q()[n] - middleQ) * stepQ;
      if (sum < lowest) {
        lowest = sum;
        best = n + 1;
      }
    }
    return best;
  }

  private Vote count(Vote vote, int from, int to) {
    vote.clear();
    for (int w = from; w < to; w++) {
      vote.add(means.i()[w], means.q()[w], weights[w]);
    }
    return vote;
  }

  /** A weighted mean, whose variance is the inverse of its weight. */
  private static final class Vote {
    private double sumI;
    private double sumQ;
    private double weight;

    void clear() {
      sumI = 0;
      sumQ = 0;
      weight = 0;
    }

    void add(double i, double q, double itsWeight) {
      sumI += itsWeight * i;
      sumQ += itsWeight * q;
      weight += itsWeight;
    }

    double i() {
      return sumI / weight;
    }

    double q() {
      return sumQ / weight;
    }

    double distance(Vote other) {
      double i = i() - other.i(), q = q() - other.q();
      return (i * i + q * q) / (1 / weight + 1 / other.weight);
    }
  }
}
