package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.LdpcCode.COLUMNS;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import java.util.Objects;

/**
 * Layered decoder for one {@link LdpcCode}, which stops as soon as every check holds. It reads
 * log-likelihood ratios ln P(1)/P(0) at their true scale; zero or NaN means unknown, and an
 * infinity a known bit. An instance serves one thread and allocates nothing.
 */
public final class LdpcDecoder {
  /** The unit of {@link #beliefs}. */
  public static final float LLR_PER_STEP = -1f / LdpcLayers.STEPS;

  /** Leaves room in 16 bits for what twelve checks add. */
  private static final int MAX_INPUT = 1500;

  private final LdpcCode code;
  private final boolean vectors;
  private final LdpcGraph graph;
  private final int[] steps;

  /** Scratch for a word's beliefs in their natural order. */
  private final short[] word;

  private final short[] beliefs;
  private final short[] messages;
  private int iterations;

  /** The layer that last had a failed check, and is the likeliest to have one again. */
  private int suspect;

  public LdpcDecoder(LdpcCode code) {
    this(code, Simd.ENABLED);
  }

  LdpcDecoder(LdpcCode code, boolean vectors) {
    this.code = code;
    this.vectors = vectors;
    graph =
        vectors
            ? new LdpcGraph(code, VectorLdpcLayers.LANES, VectorLdpcLayers.ROWS)
            : new LdpcGraph(code, 1, 1);
    steps = new int[code.length()];
    word = new short[code.length()];
    beliefs = new short[graph.beliefCount];
    messages = new short[graph.to.length * graph.width];
  }

  /** Decodes the soft bits of one code word, and returns whether it ended on a code word. */
  public boolean decode(float[] llrs, int offset, int maxIterations) {
    Objects.checkFromIndexSize(offset, code.length(), llrs.length);
    load(llrs, offset);
    int[] first = graph.firstBlock;
    for (iterations = 0; !allChecksHold(); iterations++) {
      if (iterations >= maxIterations) {
        return false;
      } else if (iterations == 0) {
        Arrays.fill(messages, (short) 0);
      }
      for (int layer = 0; layer < code.layers(); layer++) {
        if (vectors) {
          VectorLdpcLayers.update(graph, first[layer], first[layer + 1], beliefs, messages);
        } else {
          LdpcLayers.update(graph, first[layer], first[layer + 1], beliefs, messages);
        }
      }
    }
    return true;
  }

  /** How many iterations the last word took: none if it arrived without an error. */
  public int iterations() {
    return iterations;
  }

  /** Writes the decisions on the first {@code count} bits of the last word. */
  public void bits(int count, byte[] bits, int offset) {
    int z = graph.blockSize;
    for (int column = 0; column * z < count; column++) {
      unload(column, word, column * z);
    }
    for (int n = 0; n < count; n++) {
      bits[offset + n] = (byte) (word[n] >>> 31);
    }
  }

  /**
   * Writes the belief in each bit of the last word, its own soft value included. Times {@link
   * #LLR_PER_STEP}, that is ln P(1)/P(0).
   */
  public void beliefs(short[] steps, int offset) {
    int z = graph.blockSize;
    for (int column = 0; column < COLUMNS; column++) {
      unload(column, steps, offset + column * z);
    }
  }

  /** Copies a column's beliefs in their natural order, between iterations. */
  private void unload(int column, short[] out, int offset) {
    int home = graph.home[column], shift = graph.homeShift[column], rest = graph.blockSize - shift;
    System.arraycopy(beliefs, home + rest, out, offset, shift);
    System.arraycopy(beliefs, home, out, offset + shift, rest);
  }

  private void load(float[] llrs, int offset) {
    SoftValues.round(llrs, offset, steps.length, 1 / LLR_PER_STEP, MAX_INPUT, 0, steps, 0);
    for (int n = vectors ? VectorLdpcLayers.narrow(steps, word) : 0; n < steps.length; n++) {
      word[n] = (short) steps[n];
    }
    int z = graph.blockSize;
    for (int column = 0; column < COLUMNS; column++) {
      // The column repeats with period Z over its whole buffer.
      int at = graph.home[column], end = at + graph.size;
      for (int bit = graph.homeShift[column]; at < end; at += z - bit, bit = 0) {
        System.arraycopy(word, column * z + bit, beliefs, at, Math.min(z - bit, end - at));
      }
    }
  }

  private boolean allChecksHold() {
    int[] first = graph.firstBlock;
    for (int left = code.layers(); left > 0; left--) {
      if (!(vectors
          ? VectorLdpcLayers.holds(graph, first[suspect], first[suspect + 1], beliefs)
          : LdpcLayers.holds(graph, first[suspect], first[suspect + 1], beliefs))) {
        return false;
      }
      suspect = suspect + 1 == code.layers() ? 0 : suspect + 1;
    }
    return true;
  }
}
