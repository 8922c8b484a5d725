package io.coopsdr.phy.detect;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * Exact maximum likelihood for code books too large to list: a depth-first Schnorr-Euchner search
 * over real coordinates a, each an odd integer, for the least aᵀGa − 2mᵀa. G may be singular.
 */
final class SphereDecoder implements BlockDetector {
  /** Added to G's diagonal, in parts of its mean, to outweigh the rounding of float evidence. */
  private static final double ROUNDING_GUARD = 1e-6;

  /** Some seconds' work. Deep in the noise a large block's tree would take years. */
  private static final int MAX_NODES = 1 << 27;

  private final Precoder precoder;
  private final BlockEvidence evidence;
  private final int dimensions;
  private final int levels;
  private final ComplexMatrix generator;
  private final ComplexMatrix generatorAdjoint;
  private final ComplexMatrix gram;
  private final ComplexMatrix halfProduct;
  private final ComplexMatrix realGram;

  /** G in the order of {@link #order}, and after factoring the unit upper triangle of G = UᵀDU. */
  private final double[][] upper;

  private final double[] weights;

  /** m, and after factoring D⁻¹U⁻ᵀm: the cost is Σ D_k ((Ua)_k − target_k)². */
  private final double[] target;

  private final int[] order;
  private final int[] best;

  /** Row k holds the centres of coordinates up to k, given the coordinates above k. */
  private final double[][] centres;

  private final int[] trial;
  private double radius;
  private int nodes;

  SphereDecoder(Precoder precoder, int capacity) {
    BlockDetector.requireSearchable(
        precoder.bits(), "use fewer symbols or a smaller constellation");
    this.precoder = precoder;
    evidence = new BlockEvidence(precoder.size(), capacity);
    generator = precoder.realGenerator(1);
    generatorAdjoint = generator.adjoint();
    dimensions = generator.columns();
    levels = precoder.constellation().levels();
    gram = new ComplexMatrix(precoder.size(), precoder.size());
    halfProduct = new ComplexMatrix(precoder.size(), dimensions);
    realGram = new ComplexMatrix(dimensions, dimensions);
    upper = new double[dimensions][dimensions];
    centres = new double[dimensions][dimensions];
    weights = new double[dimensions];
    target = new double[dimensions];
    order = new int[dimensions];
    best = new int[dimensions];
    trial = new int[dimensions];
  }

  @Override
  public BlockEvidence evidence() {
    return evidence;
  }

  @Override
  public void decide(int blocks, int[] labels) {
    Constellation constellation = precoder.constellation();
    Arrays.fill(labels, 0, blocks * precoder.size(), 0);
    for (int block = 0; block < blocks; block++) {
      double meanDiagonal = load(block);
      if (!(meanDiagonal > 0 && Double.isFinite(meanDiagonal))) {
        continue; // nothing is known, so every word is as likely
      }
      // With two levels aᵀa is the same for all words, so a full noise term (1/2 in these units)
      // leaves the decision exact, and it shrinks the search a great deal on a weak channel.
      factor(ROUNDING_GUARD * meanDiagonal + (levels == 2 ? 0.5 : 0));
      radius = Double.POSITIVE_INFINITY;
      nodes = 0;
      System.arraycopy(target, 0, centres[dimensions - 1], 0, dimensions);
      descend(dimensions - 1, 0);
      for (int k = 0; k < dimensions; k++) {
        int symbol = block * precoder.size() + order[k] / constellation.axes();
        labels[symbol] |= constellation.labelBits(order[k] % constellation.axes(), best[k]);
      }
    }
  }

  /** G = Re(BᴴRB) and m = Re(Bᴴz). Returns the mean of G's diagonal. */
  private double load(int block) {
    IqBuffer values = evidence.values();
    Arrays.fill(target, 0);
    for (int k = 0; k < precoder.size(); k++) {
      for (int j = 0; j <= k; j++) {
        int at = evidence.entryOffset(BlockEvidence.pair(j, k)) + block;
        double im = j == k ? 0 : values.q()[at];
        gram.set(j, k, values.i()[at], im);
        gram.set(k, j, values.i()[at], -im);
      }
      int at = evidence.matchedOffset(k) + block;
      for (int a = 0; a < dimensions; a++) {
        target[a] += generator.re(k, a) * values.i()[at] + generator.im(k, a) * values.q()[at];
      }
    }
    halfProduct.setProduct(gram, generator);
    realGram.setProduct(generatorAdjoint, halfProduct);
    double trace = 0;
    for (int a = 0; a < dimensions; a++) {
      for (int b = 0; b < dimensions; b++) {
        upper[a][b] = realGram.re(a, b);
      }
      trace += upper[a][a];
      order[a] = a;
    }
    return trace / dimensions;
  }

  /** Takes the weakest coordinate first, which leaves the strongest for the top of the tree. */
  private void factor(double loading) {
    for (int k = 0; k < dimensions; k++) {
      int weakest = k;
      for (int a = k + 1; a < dimensions; a++) {
        weakest = upper[a][a] < upper[weakest][weakest] ? a : weakest;
      }
      swap(k, weakest);
      double[] pivot = upper[k];
      weights[k] = Math.max(pivot[k], 0) + loading;
      double scale = 1 / weights[k];
      for (int a = k + 1; a < dimensions; a++) {
        double factor = pivot[a] * scale;
        double[] row = upper[a];
        for (int b = k + 1; b < dimensions; b++) {
          row[b] -= factor * pivot[b];
        }
        target[a] -= factor * target[k];
      }
      for (int b = k + 1; b < dimensions; b++) {
        pivot[b] *= scale;
      }
      target[k] *= scale;
    }
  }

  private void swap(int a, int b) {
    double[] row = upper[a];
    upper[a] = upper[b];
    upper[b] = row;
    for (double[] each : upper) {
      swap(each, a, b);
    }
    swap(target, a, b);
    int coordinate = order[a];
    order[a] = order[b];
    order[b] = coordinate;
  }

  private static void swap(double[] values, int a, int b) {
    double value = values[a];
    values[a] = values[b];
    values[b] = value;
  }

  /** Tries coordinate k's levels from the nearest outwards, while they stay inside the sphere. */
  private void descend(int k, double cost) {
    if (++nodes > MAX_NODES) {
      throw new BadInputException(
          "the exact search of %d bits at a time is too long at this SNR; raise the SNR, or use"
                  .formatted(precoder.bits())
              + " smaller blocks or a smaller constellation");
    }
    double centre = centres[k][k];
    int below = (int) Math.max(-1, Math.min(levels - 1, Math.floor((centre + levels - 1) / 2)));
    int above = below + 1;
    while (below >= 0 || above < levels) {
      boolean down = above == levels || (below >= 0 && centre < below + above + 1 - levels);
      int level = down ? below-- : above++;
      double value = 2 * level + 1 - levels;
      double total = cost + weights[k] * (value - centre) * (value - centre);
      if (!(total < radius)) {
        return;
      }
      trial[k] = level;
      if (k == 0) {
        radius = total;
        System.arraycopy(trial, 0, best, 0, dimensions);
        return;
      }
      for (int a = 0; a < k; a++) {
        centres[k - 1][a] = centres[k][a] - upper[a][k] * value;
      }
      descend(k - 1, total);
    }
  }
}
