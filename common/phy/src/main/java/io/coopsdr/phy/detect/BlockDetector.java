package io.coopsdr.phy.detect;

/** Exact maximum-likelihood detection of a batch of precoded blocks, for one thread. */
public interface BlockDetector {
  /** The most bits in a block. A sphere decoder's time grows without useful bound past this. */
  int MAX_BITS = 64;

  /** A code-book search where the book is small, otherwise a sphere decoder. */
  static BlockDetector of(Precoder precoder, int capacity) {
    return precoder.bits() <= CodeBookSearch.MAX_BITS
        ? new CodeBookSearch(precoder, capacity)
        : new SphereDecoder(precoder, capacity);
  }

  /** Where the caller puts its observations, for as many blocks as the capacity. */
  BlockEvidence evidence();

  /** Writes the likeliest label of symbol i of block b at {@code b * size + i}. */
  void decide(int blocks, int[] labels);
}
