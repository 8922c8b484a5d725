package io.coopsdr.phy.detect;

import io.coopsdr.phy.detect.SignGroup.Term;
import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Soft detection of QAM blocks without their code book, with one block in each vector lane. In the
 * odd integers a that the symbols' axes take, the evidence is the cost ½·aᵀCa + cᵀa. A <i>pair</i>
 * is one axis of symbols 2t and 2t + 1, which {@link Precoder#paired} rotates together.
 *
 * <p>For each pair, all other variables are taken as Gaussian and integrated out, which is MMSE
 * filtering. The pair itself is then searched exactly: for each level of one variable, the best
 * level of the other follows by rounding. So a block of n variables with L levels each costs n·L
 * points rather than Lⁿ, and the result is exact max-log whenever nothing couples the pairs.
 */
public final class PairDetector implements SoftDetector {
  private final int bitsPerAxis;
  private final int variables;
  private final float priorPrecision;
  private final BlockEvidence evidence;
  private final int stride;
  private final PairKernels kernels;

  /** The terms of each entry of C and c; c is the column after the last of C. */
  private final List<List<Term>> terms;

  private final float[] whole;
  private final boolean[] wholeInUse;
  private final float[] reduced;
  private final boolean[] reducedInUse;
  private final float[] llrs;
  private final float[] priors;

  /** A detector of up to {@code capacity} blocks of an even number of QAM symbols. */
  public PairDetector(Precoder precoder, int capacity) {
    this(precoder, capacity, Simd.ENABLED);
  }

  PairDetector(Precoder precoder, int capacity, boolean vector) {
    Constellation constellation = precoder.constellation();
    if (constellation.axes() != 2 || precoder.size() % 2 != 0) {
      throw new IllegalArgumentException(
          precoder.size() + " " + constellation + " symbols do not make pairs of QAM symbols");
    }
    bitsPerAxis = constellation.bitsPerAxis();
    variables = 2 * precoder.size();
    priorPrecision = 3f / (constellation.levels() * constellation.levels() - 1);
    evidence = new BlockEvidence(precoder.size(), capacity);
    stride = evidence.stride();
    kernels = vector ? new VectorPairKernels() : new PlainPairKernels();
    terms = new CostTerms(precoder.realGenerator(1), evidence).all();
    whole = new float[terms.size() * stride];
    wholeInUse = new boolean[terms.size()];
    reduced = whole.clone();
    reducedInUse = wholeInUse.clone();
    llrs = new float[precoder.bits() * stride];
    priors = llrs.clone();
  }

  @Override
  public BlockEvidence evidence() {
    return evidence;
  }

  @Override
  public int softBitOffset(int bit) {
    return bit * stride;
  }

  @Override
  public float[] softBits(int blocks) {
    return detect(blocks, null);
  }

  /** Where the caller puts ln P(1)/P(0) for {@link #extrinsicBits}, laid out as soft bits are. */
  public float[] priors() {
    return priors;
  }

  /**
   * What the evidence says of each bit, given the {@link #priors} of the other bits of its pair.
   * Rounding no longer finds the best level, so all L² points of a pair are tried.
   */
  public float[] extrinsicBits(int blocks) {
    return detect(blocks, priors);
  }

  private float[] detect(int blocks, float @Nullable [] priors) {
    int count = Math.min(stride, (blocks + 15) & -16);
    formCost(count);
    for (int symbol = 0; symbol < variables / 2; symbol += 2) {
      for (int u = 2 * symbol; u < 2 * symbol + 2; u++) {
        int v = u + 2;
        float[] cost = isCoupled(u, v) ? integrateOutAllBut(u, v, count) : whole;
        search(cost, u, v, priors, count);
        search(cost, v, u, priors, count);
      }
    }
    return llrs;
  }

  private void formCost(int count) {
    Arrays.fill(whole, 0);
    for (int entry = 0; entry < terms.size(); entry++) {
      List<Term> list = terms.get(entry);
      wholeInUse[entry] = false;
      for (int t = 0; t < list.size(); t++) {
        Term term = list.get(t);
        if (evidence.isInUse(term.offset())) {
          wholeInUse[entry] = true;
          kernels.addTerm(evidence.values(), term, whole, entry * stride, count);
        }
      }
    }
  }

  private boolean isCoupled(int u, int v) {
    for (int k = 0; k < variables; k++) {
      if (k != u && k != v && (wholeInUse[entry(k, u)] || wholeInUse[entry(k, v)])) {
        return true;
      }
    }
    return false;
  }

  /** Gaussian elimination: each variable k takes C[i,k]·C[k,j] / (C[k,k] + λ) from C[i,j]. */
  private float[] integrateOutAllBut(int u, int v, int count) {
    System.arraycopy(whole, 0, reduced, 0, whole.length);
    System.arraycopy(wholeInUse, 0, reducedInUse, 0, wholeInUse.length);
    for (int k = 0; k < variables; k++) {
      if (k == u || k == v) {
        continue;
      }
      kernels.invert(reduced, at(k, k), priorPrecision, count);
      for (int i = 0; i < variables; i++) {
        if (remains(i, k, u, v)) {
          for (int j = i; j <= variables; j++) {
            if (remains(j, k, u, v)) {
              reducedInUse[entry(i, j)] = true;
              kernels.eliminate(reduced, at(i, k), at(k, j), at(k, k), at(i, j), count);
            }
          }
        }
      }
    }
    return reduced;
  }

  /** Whether variable i outlasts k, and is coupled to it. */
  private boolean remains(int i, int k, int u, int v) {
    return (i > k || i == u || i == v) && reducedInUse[entry(i, k)];
  }

  private void search(float[] cost, int u, int v, float @Nullable [] priors, int count) {
    kernels.search(
        new PairKernels.Pair(
            at(u, u),
            at(u, v),
            at(v, v),
            at(u, variables),
            at(v, variables),
            softBitOffset(u * bitsPerAxis),
            softBitOffset(v * bitsPerAxis),
            stride,
            bitsPerAxis),
        cost,
        priors,
        llrs,
        count);
  }

  private int at(int i, int j) {
    return entry(i, j) * stride;
  }

  private static int entry(int i, int j) {
    return BlockEvidence.pair(Math.min(i, j), Math.max(i, j));
  }
}
