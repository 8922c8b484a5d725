package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.frame.OuterCode;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Soft bits that the destination overheard in phase I, kept until the relays send the same frame.
 */
final class DirectCopies {
  /** A relay may answer several frames behind the source. */
  private static final int KEPT = 64;

  /** Phase I's code gives two for each bit, before it is punctured. */
  private static final int LLRS_PER_BYTE = 16;

  /** How far above chance a copy must agree with phase II to be the same frame. */
  private static final double MIN_AGREEMENT_SIGMAS = 5;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Copy(long endSample, float[] llrs) {}

  private final Deque<Copy> copies = new ArrayDeque<>();
  private float[] glimpsed = new float[0];

  /** What the last copy to match said of a code's bits, which a frame's retries ask for again. */
  private float[] overheard = new float[0];

  private int overheardCount;
  private float @Nullable [] overheardCopy;
  private @Nullable OuterCode overheardCode;

  /** Holds the same copies as another, which never change. */
  void share(DirectCopies other) {
    copies.clear();
    copies.addAll(other.copies);
  }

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
    OuterCode code = frame.codec().coder().outerCode();
    float[] best = null;
    double bestSigmas = MIN_AGREEMENT_SIGMAS;
    glimpsed = glimpsed.length < codedLlrs.length ? new float[codedLlrs.length] : glimpsed;
    for (Copy copy : copies) {
      if (copy.llrs().length == LLRS_PER_BYTE * frame.payload().length
          && copy.endSample() <= frame.end()) {
        double sum = 0, squares = 0;
        for (int n = 0, count = code.glimpsed(copy.llrs(), glimpsed); n < count; n++) {
          double product = (double) glimpsed[n] * codedLlrs[n];
          sum += product;
          squares += product * product;
        }
        if (sum > bestSigmas * Math.sqrt(squares)) {
          bestSigmas = sum / Math.sqrt(squares);
          best = copy.llrs();
        }
      }
    }
    if (best == null) {
      return false;
    }
    if (best != overheardCopy || !code.equals(overheardCode)) {
      overheard = overheard.length < codedLlrs.length ? new float[codedLlrs.length] : overheard;
      overheardCount = code.overheard(best, overheard);
      overheardCopy = best;
      overheardCode = code;
    }
    for (int n = 0; n < overheardCount; n++) {
      codedLlrs[n] += overheard[n];
    }
    return true;
  }
}
