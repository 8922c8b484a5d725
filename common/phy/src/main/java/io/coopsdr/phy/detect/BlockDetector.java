package io.coopsdr.phy.detect;

import io.coopsdr.phy.BadInputException;
import java.util.List;

/** Exact maximum-likelihood detection of a batch of precoded blocks, for one thread. */
public interface BlockDetector {
  /** The most bits in a block. A sphere decoder's time grows without useful bound past this. */
  int MAX_BITS = 64;

  /** The constellations that an exact search takes. */
  static Constellation[] constellations() {
    return new Constellation[] {Constellation.BPSK, Constellation.QPSK, Constellation.QAM16};
  }

  /** Refuses a block over {@link #MAX_BITS}; {@code cure} names the options to lower. */
  static void requireSearchable(int bits, String cure) {
    if (bits > MAX_BITS) {
      throw new BadInputException(
          "a block has %d bits, over the limit of %d; %s".formatted(bits, MAX_BITS, cure));
    }
  }

  /** What a user should know before a run that searches this many bits at a time. */
  static List<String> notes(int bits) {
    return bits <= 32
        ? List.of()
        : List.of(
            "The exact search of "
                + bits
                + " bits at a time is quick at high SNR, but can take seconds a block, or give up, where errors are common.");
  }

  /** A code-book search where the book is small, otherwise a sphere decoder. */
  static BlockDetector of(Precoder precoder, int capacity) {
    return precoder.bits() <= CodeBookSearch.MAX_BITS
        ? new CodeBookSearch(precoder, capacity)
        : new SphereDecoder(precoder, capacity);
  }

  /** Where the caller puts its observations, for as many blocks as the capacity. */
  BlockEvidence evidence();

  /**
   * Writes the likeliest label of symbol i of block b at {@code b * size + i}.
   *
   * @throws BadInputException if a block is too large to search at its SNR
   */
  void decide(int blocks, int[] labels);
}
