package io.coopsdr.phy.air;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Soft bits that the destination overheard in phase I, kept until the relays send the same frame.
 */
final class DirectCopies {
  /** A relay may answer several frames behind the source. */
  private static final int KEPT = 64;

  /** The first coded bits also depend on what preceded the payload in phase I. */
  private static final int FOREIGN_BITS = 12;

  /** How far above chance a copy must agree with phase II to be the same frame. */
  private static final double MIN_AGREEMENT_SIGMAS = 5;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Copy(long endSample, float[] llrs) {}

  private final Deque<Copy> copies = new ArrayDeque<>();

  void add(long endSample, float[] codedLlrs) {
    if (copies.size() == KEPT) {
      copies.removeFirst();
    }
    copies.add(new Copy(endSample, codedLlrs.clone()));
  }

  /**
   * Adds the copy that agrees best with a frame's own soft bits, and says whether there was one.
   */
  boolean combine(OpenFrame frame, float[] codedLlrs) {
    float[] best = bestMatch(frame, codedLlrs);
    if (best == null) {
      return false;
    }
    for (int n = FOREIGN_BITS; n < best.length; n++) {
      codedLlrs[n] += best[n];
    }
    return true;
  }

  private float @Nullable [] bestMatch(OpenFrame frame, float[] codedLlrs) {
    float[] best = null;
    double bestSigmas = MIN_AGREEMENT_SIGMAS;
    for (Copy copy : copies) {
      float[] llrs = copy.llrs();
      if (llrs.length == 16 * frame.payload.length && copy.endSample() <= frame.end()) {
        double sum = 0, squares = 0;
        for (int n = FOREIGN_BITS; n < llrs.length; n++) {
          double product = (double) llrs[n] * codedLlrs[n];
          sum += product;
          squares += product * product;
        }
        if (sum > bestSigmas * Math.sqrt(squares)) {
          bestSigmas = sum / Math.sqrt(squares);
          best = llrs;
        }
      }
    }
    return best;
  }
}
