package io.coopsdr.phy.dsttc;

/**
 * How much of one symbol the channel leaks into the matched filter of another: G_l[r][s] is the
 * part of coordinate s, sent l steps earlier, in the output for coordinate r.
 */
interface Coupling {
  /** The steps over which the values may be taken as fixed. */
  int blockSteps();

  /**
   * Writes rows in the order r, then l from {@code oldestLag} down to {@code newestLag}, then s.
   */
  void fill(double step, int oldestLag, int newestLag, float[] out);
}
