package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.scheme.GainMotion;

/**
 * One link's complex gain through one segment per lane, a value for each block of steps. The gain
 * is the straight line between the pilots plus a deviation: a random walk that the pilots hold near
 * zero at both ends. A Kalman filter follows the deviation, so the loop is as wide as the link's
 * motion and strength call for, and it passes through a fade as easily as it turns.
 */
final class GainLoop {
  static final int BLOCK_STEPS = 16;

  private static final int BLOCK_SAMPLES = BLOCK_STEPS * PulseShaper.SAMPLES_PER_SYMBOL;

  /** Keeps the ratios of variances defined on a link that stands still. */
  private static final float LEAST_WANDER = 1e-12f;

  /** The gains in use, a complex row for each block. */
  final float[] gains;

  private final int blocks;
  private final int symbols;
  private final float[] line;
  private final float[] deviations;
  private final float[] variances;
  private final float[] startVariances = new float[LANES];
  private final float[] endVariances = new float[LANES];
  private final float[] wanderPerBlock = new float[LANES];

  GainLoop(int symbols, int blocks) {
    this.symbols = symbols;
    this.blocks = blocks;
    gains = LaneKernels.rows(2 * blocks);
    line = gains.clone();
    deviations = gains.clone();
    variances = LaneKernels.rows(blocks);
  }

  /**
   * The variance gained in a sample. A short frame has too few pilots to show its speed, so the
   * change across the segment counts as a reading of it too.
   */
  static double wanderPerSample(GainMotion motion, int samples) {
    return motion.wanderPerSample() + motion.squaredChange() / samples;
  }

  /** Sets a lane's gains to the line between its pilots. */
  void start(int lane, GainMotion motion) {
    GainMotion.Edge start = motion.start(), end = motion.end();
    double wander = wanderPerSample(motion, PulseShaper.sampleCount(symbols));
    wanderPerBlock[lane] = (float) (BLOCK_SAMPLES * wander) + LEAST_WANDER;
    startVariances[lane] = (float) start.variance();
    endVariances[lane] = (float) end.variance();
    for (int block = 0, at = lane; block < blocks; block++, at += 2 * LANES) {
      double share = (block + 0.5) * BLOCK_STEPS / symbols;
      gains[at] = line[at] = (float) (start.i() + share * (end.i() - start.i()));
      gains[at + LANES] = line[at + LANES] = (float) (start.q() + share * (end.q() - start.q()));
    }
  }

  /**
   * Takes in a block, in order from the first.
   *
   * @param errors a complex row: Σ x·(z less what the gains in use explain), over the block
   * @param energies a row: what a gain of 1 adds to that sum; its noise has twice this variance
   */
  void measure(int block, float[] errors, float[] energies) {
    for (int lane = 0; lane < LANES; lane++) {
      float before = block == 0 ? startVariances[lane] : variances[(block - 1) * LANES + lane];
      float variance = before + wanderPerBlock[lane];
      float weight = variance / (variance * energies[lane] + 2);
      for (int axis = 0; axis < 2; axis++) {
        int at = (2 * block + axis) * LANES + lane;
        float expected = block == 0 ? 0 : deviations[at - 2 * LANES];
        float surprise =
            errors[axis * LANES + lane] + energies[lane] * (gains[at] - line[at] - expected);
        deviations[at] = expected + weight * surprise;
      }
      variances[block * LANES + lane] = 2 * weight;
    }
  }

  /** Sets the gain of a block from the last one measured and from the pilot still to come. */
  void predict(int block, int measured) {
    for (int lane = 0; lane < LANES; lane++) {
      float wander = wanderPerBlock[lane];
      float behind = variances[measured * LANES + lane] + wander * (block - measured);
      float ahead = endVariances[lane] + wander * (blocks - block);
      for (int axis = 0; axis < 2; axis++) {
        int at = (2 * block + axis) * LANES + lane;
        float deviation = deviations[(2 * measured + axis) * LANES + lane];
        gains[at] = line[at] + deviation * ahead / (ahead + behind);
      }
    }
  }

  /**
   * With every block measured, sets each gain from all of them: Rauch, Tung and Striebel's pass.
   */
  void smooth() {
    predict(blocks - 1, blocks - 1);
    for (int block = blocks - 2; block >= 0; block--) {
      for (int lane = 0; lane < LANES; lane++) {
        float variance = variances[block * LANES + lane];
        float pull = variance / (variance + wanderPerBlock[lane]);
        for (int axis = 0; axis < 2; axis++) {
          int at = (2 * block + axis) * LANES + lane;
          float later = gains[at + 2 * LANES] - line[at + 2 * LANES];
          gains[at] = line[at] + deviations[at] + pull * (later - deviations[at]);
        }
      }
    }
  }
}
