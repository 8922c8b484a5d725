package io.coopsdr.phy.air.internal.track;

import java.util.Arrays;

/** Finds the likeliest {@link Motion} of some gains, one of its rates at a time. */
final class MotionSearch {
  /** Up to 1500 Hz of Doppler at 2 MS/s. */
  private static final double[] SWAYS = {
    0, 2e-5, 5e-5, 1.2e-4, 2.5e-4, 5e-4, 8e-4, 1.2e-3, 1.7e-3, 2.4e-3, 3.4e-3
  };

  /** Up to a line of 1600 Hz. */
  private static final double[] DECAYS = {
    0, 1e-7, 1e-6, 6e-6, 2.5e-5, 8e-5, 2e-4, 5e-4, 1.1e-3, 2.5e-3
  };

  /** What each kind of motion must gain in log-likelihood, so that a still channel is averaged. */
  private static final double PENALTY = 1.5;

  /** How far the offset that a preamble shows is from the middle of a moving spectrum. */
  private static final double USUAL_TURN = 7e-4;

  private static final int MAX_TURN_STEPS = 6;

  private final GainSmoother gains;
  private Motion best = new Motion(0, 0, 0);
  private double bestScore;
  private double maxSway;

  MotionSearch(GainSmoother gains) {
    this.gains = gains;
  }

  /**
   * Climbs from a motion that fitted earlier measurements.
   *
   * @param afresh whether to try others far from it first. Pilots alone can alias, which gives the
   *     likelihood several peaks.
   */
  Motion find(Motion earlier, int burstSamples, boolean afresh, double maxSway) {
    this.maxSway = maxSway;
    best = earlier;
    bestScore = score(earlier);
    if (afresh) {
      for (int n = 2; n < SWAYS.length; n += n < 5 ? 3 : 1) {
        int steps = n < 5 ? 0 : 2;
        for (int step = -steps; step <= steps; step++) {
          offer(
              new Motion(
                  n < 5 ? earlier.turn() : step * Math.min(0.7 * SWAYS[n], USUAL_TURN),
                  0,
                  SWAYS[n]));
        }
      }
      for (int n = 3; n < DECAYS.length; n += 2) {
        offer(new Motion(earlier.turn(), DECAYS[n], 0));
      }
    }
    Motion before;
    do {
      before = best;
      climb(burstSamples);
    } while (best.turn() != before.turn() && afresh);
    return best;
  }

  private void climb(int burstSamples) {
    for (int way : new int[] {1, -1}) {
      for (int n = Arrays.binarySearch(SWAYS, best.sway()) + way;
          n >= 0 && n < SWAYS.length;
          n += way) {
        if (!offer(new Motion(best.turn(), best.decay(), SWAYS[n]))) {
          break;
        }
      }
    }
    // A small decay hides under the sway, so each step is tried that could show.
    Motion from = best;
    for (int way : new int[] {1, -1}) {
      for (int n = Arrays.binarySearch(DECAYS, from.decay()) + way;
          n >= 0 && n < DECAYS.length;
          n += way) {
        boolean hidden = way > 0 && DECAYS[n] < 0.01 * best.sway();
        if (!hidden && !offer(new Motion(best.turn(), DECAYS[n], best.sway()))) {
          break;
        }
      }
    }
    double step = 0.15 / burstSamples + 0.25 * (best.sway() + best.decay());
    for (int way : new int[] {1, -1}) {
      for (int n = 0; n < MAX_TURN_STEPS; n++) {
        if (!offer(new Motion(best.turn() + way * step, best.decay(), best.sway()))) {
          break;
        }
      }
    }
  }

  /** Keeps a motion if it is better, and says so. */
  private boolean offer(Motion motion) {
    double score = motion.sway() > maxSway ? Double.NEGATIVE_INFINITY : score(motion);
    boolean better = score > bestScore;
    if (better) {
      best = motion;
      bestScore = score;
    }
    return better;
  }

  private double score(Motion motion) {
    double sigmas = motion.turn() / USUAL_TURN;
    return gains.likelihood(motion)
        - sigmas * sigmas / 2
        - PENALTY * (Math.signum(motion.sway()) + Math.signum(motion.decay()));
  }
}
