package io.coopsdr.phy.detect;

import org.jspecify.annotations.Nullable;

/** Soft bits for a batch of precoded blocks, for one thread. */
public interface SoftDetector {
  /** A code-book search for BPSK and QPSK, and a {@link PairDetector} for more levels. */
  static SoftDetector of(Precoder precoder, int capacity) {
    return precoder.constellation().bitsPerAxis() == 1
        ? new CodeBookSearch(precoder, capacity)
        : new PairDetector(precoder, capacity);
  }

  /** Where the caller puts its observations, for as many blocks as the capacity. */
  BlockEvidence evidence();

  /**
   * Max-log ln P(1)/P(0): that of bit n of block b is at {@code softBitOffset(n) + b}. The array
   * belongs to this object and lasts until the next call.
   */
  float[] softBits(int blocks);

  /**
   * As {@link #softBits}, but blocks so strong that they hardly ever err get a linear estimate's.
   *
   * @return null if that would save no work
   */
  default float @Nullable [] roughSoftBits(int blocks) {
    return null;
  }

  int softBitOffset(int bit);
}
