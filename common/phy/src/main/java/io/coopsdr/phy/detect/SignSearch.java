package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/** The kernel of the code-book search: each sign's best cost either way, over all words. */
interface SignSearch {
  /** Blocks searched by one call. */
  int lanes();

  /**
   * For each sign of the group and each block from {@code block} on, writes the least cost with the
   * sign negative less the least with it positive, at {@code sign * stride} plus the block.
   */
  void search(IqBuffer evidence, int block, SignGroup group, float[] margins, int stride);
}
