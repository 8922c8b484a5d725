package io.coopsdr.phy.detect;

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

  int softBitOffset(int bit);
}
