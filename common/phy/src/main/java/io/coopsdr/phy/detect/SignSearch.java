package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The kernel of the code-book search. It doubles a table of costs once for each sign of a {@link
 * SignForm}, then halves it again by taking minima, which yields each sign's best cost either way.
 */
interface SignSearch {
  /** Blocks searched by one call. */
  int lanes();

  /**
   * For each sign of the group and each block from {@code block} on, writes the least cost with the
   * sign negative less the least with it positive, at {@code sign * stride} plus the block.
   */
  void search(IqBuffer evidence, int block, int[] group, float[] margins, int stride);
}
