package io.coopsdr.phy.fec;

/**
 * Layered min-sum with an offset, on 16-bit values that are positive for a 0.
 *
 * <p>Each bit tells a check its belief q, less what that check last said. With m₁ ≤ m₂ the two
 * smallest |q|, the check answers m₂ − β to the weakest bit and m₁ − β to the others, or 0 if that
 * is more. One expression gives both: max(m₁ + m₂ − β − |q|, m₁ − β, 0).
 */
final class LdpcLayers {
  /** Steps in one unit of a log-likelihood ratio. */
  static final int STEPS = 32;

  /** The most that a check says. A bit has at most 12, so a belief stays within 16 bits. */
  static final short MAX_MESSAGE = 2000;

  /** β, which is 0.47. From 0.44 to 0.5 the error rates hardly differ. */
  static final short OFFSET = 15;

  private LdpcLayers() {}

  /** Updates the layer that has the blocks from {@code first} up to {@code end}. */
  static void update(LdpcGraph graph, int first, int end, short[] beliefs, short[] messages) {
    for (int row = 0, slots = 0; row < graph.blockSize; row++, slots += graph.to.length) {
      int least = MAX_MESSAGE, second = MAX_MESSAGE, signs = 0;
      for (int block = first; block < end; block++) {
        int q = beliefs[graph.from[slots + block]] - messages[slots + block];
        second = Math.min(second, Math.max(least, Math.abs(q)));
        least = Math.min(least, Math.abs(q));
        signs ^= q;
      }
      int toOthers = Math.max(least - OFFSET, 0), both = least + second - OFFSET;
      for (int block = first; block < end; block++) {
        int q = beliefs[graph.from[slots + block]] - messages[slots + block];
        int size = Math.max(both - Math.abs(q), toOthers), message = (q ^ signs) < 0 ? -size : size;
        messages[slots + block] = (short) message;
        beliefs[graph.to[block] + row] = (short) (q + message);
      }
    }
  }

  /** Whether the beliefs' signs pass every check of a layer, between iterations. */
  static boolean holds(LdpcGraph graph, int first, int end, short[] beliefs) {
    for (int row = 0, slots = 0; row < graph.blockSize; row++, slots += graph.to.length) {
      int signs = 0;
      for (int block = first; block < end; block++) {
        signs ^= beliefs[graph.settled[slots + block]];
      }
      if (signs < 0) {
        return false;
      }
    }
    return true;
  }
}
