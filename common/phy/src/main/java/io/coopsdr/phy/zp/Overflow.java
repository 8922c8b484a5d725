package io.coopsdr.phy.zp;

/** What becomes of the echoes that an oversized group pushes past the end of a block. */
enum Overflow {
  /** They vanish, as in the paper's equation (1), whose channel matrices are P×P Toeplitz. */
  DROP,
  /** They return at the block's start, which gives the circulant matrix of the paper's text. */
  WRAP,
  /** They fall into the next block, as on a real link; the receiver takes them for noise. */
  SPILL
}
