package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Scores every word of a block's code book, with one block in each vector lane. A word is a vector
 * of signs, and its cost a quadratic form in them, so that the costs of all words grow from each
 * other by one addition apiece. It gives hard decisions and max-log soft bits.
 */
public final class CodeBookSearch implements BlockDetector, SoftDetector {
  /** The most bits in a block. */
  public static final int MAX_BITS = 12;

  /** A smaller search costs no more than a linear estimate. */
  private static final int MIN_SIGNS_TO_SPARE = 6;

  private final Precoder precoder;
  private final LinearEstimate linear;
  private final BlockEvidence evidence;
  private final SignForm form;
  private final SignSearch search;
  private final float[] margins;

  /** A search of up to {@code capacity} blocks at a time. */
  public CodeBookSearch(Precoder precoder, int capacity) {
    this(precoder, capacity, Simd.ENABLED);
  }

  CodeBookSearch(Precoder precoder, int capacity, boolean vector) {
    if (precoder.bits() > MAX_BITS) {
      throw new IllegalArgumentException(
          "a block of " + precoder.bits() + " bits is over the limit of " + MAX_BITS);
    }
    this.precoder = precoder;
    evidence = new BlockEvidence(precoder.size(), capacity);
    form = new SignForm(precoder, evidence);
    linear = new LinearEstimate(precoder, evidence, vector);
    int signs = Math.max(precoder.bits(), SignGroup.MIN_SIGNS);
    search = vector ? new VectorSignSearch(signs) : new PlainSignSearch(signs);
    margins = new float[(precoder.bits() + 1) * evidence.stride()];
  }

  @Override
  public BlockEvidence evidence() {
    return evidence;
  }

  /** Only for BPSK and QPSK blocks. */
  @Override
  public float[] softBits(int blocks) {
    if (precoder.constellation().bitsPerAxis() != 1) {
      throw new IllegalStateException("soft bits need BPSK or QPSK, whose signs are their bits");
    }
    run(blocks);
    return margins;
  }

  @Override
  public float @Nullable [] roughSoftBits(int blocks) {
    SignGroup[] groups = form.groups();
    if (groups[0].signs.length < MIN_SIGNS_TO_SPARE || !linear.equalize(blocks)) {
      return null;
    }
    linear.writeSoftBits(blocks, margins);
    for (int block = 0; block < blocks; block += search.lanes()) {
      if (!linear.isSure(block, Math.min(search.lanes(), blocks - block))) {
        search(groups, block);
      }
    }
    return margins;
  }

  @Override
  public int softBitOffset(int bit) {
    return bit * evidence.stride();
  }

  @Override
  public void decide(int blocks, int[] labels) {
    run(blocks);
    Constellation constellation = precoder.constellation();
    int size = precoder.size();
    int perAxis = constellation.bitsPerAxis();
    Arrays.fill(labels, 0, blocks * size, 0);
    for (int bit = 0; bit < precoder.bits(); bit += perAxis) {
      int symbol = bit / constellation.bitsPerSymbol();
      int axis = bit / perAxis % constellation.axes();
      for (int block = 0; block < blocks; block++) {
        int level = 0;
        for (int sign = 0; sign < perAxis; sign++) {
          level |= isPlus(softBitOffset(bit + sign) + block) << sign;
        }
        labels[block * size + symbol] |= constellation.labelBits(axis, level);
      }
    }
  }

  /** Reads the sign bit, since a branch on random data would be mispredicted half of the time. */
  private int isPlus(int index) {
    return ~Float.floatToRawIntBits(margins[index]) >>> 31;
  }

  private void run(int blocks) {
    SignGroup[] groups = form.groups();
    for (int block = 0; block < blocks; block += search.lanes()) {
      search(groups, block);
    }
  }

  private void search(SignGroup[] groups, int block) {
    for (SignGroup group : groups) {
      search.search(evidence.values(), block, group, margins, evidence.stride());
    }
  }
}
