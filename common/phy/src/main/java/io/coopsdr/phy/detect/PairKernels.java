package io.coopsdr.phy.detect;

import io.coopsdr.phy.detect.SignGroup.Term;
import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of {@link PairDetector}, on runs with one value for each block. Every count is a
 * multiple of 16.
 */
interface PairKernels {
  int MAX_LEVELS = 8;

  /**
   * Where the runs of the cost ½·uu·u² + uv·u·v + ½·vv·v² + cu·u + cv·v lie, and those of the two
   * variables' bits, lowest first and {@code stride} apart.
   */
  record Pair(
      int uu, int uv, int vv, int cu, int cv, int uBits, int vBits, int stride, int bitsPerAxis) {}

  /** Adds a term of the evidence to the run at {@code to}. */
  void addTerm(IqBuffer evidence, Term term, float[] runs, int to, int count);

  /** x = 1 / (max(x, 0) + loading). */
  void invert(float[] runs, int x, float loading, int count);

  /** to −= a·b·c. */
  void eliminate(float[] runs, int a, int b, int c, int to, int count);

  /** Writes the extrinsic max-log soft bits of u. */
  void search(Pair pair, float[] runs, float @Nullable [] priors, float[] llrs, int count);

  /** A bit of the Gray label of a level, which is counted from the lowest. */
  static boolean isSet(int level, int bit) {
    return ((level ^ (level >> 1)) >> bit & 1) == 1;
  }
}
