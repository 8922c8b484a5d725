package io.coopsdr.phy.detect;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.detect.SignGroup.Term;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** The kernels on the Vector API. The search is a series of short loops over whole runs. */
final class VectorPairKernels implements PairKernels {
  private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
  private static final int WIDTH = S.length();

  /** Floats near this are 2 apart, so adding it and taking it away rounds to an even number. */
  private static final float ROUNDER = 0x1.8p24f;

  /** A run for each level of u, and then one for each level of v. */
  private float[] costs = new float[0];

  @Override
  public void addTerm(IqBuffer evidence, Term term, float[] runs, int to, int count) {
    float[] i = evidence.i(), q = evidence.q();
    int from = term.offset();
    FloatVector re = broadcast(S, (float) term.re()), im = broadcast(S, (float) term.im());
    for (int n = 0; n < count; n += WIDTH) {
      fromArray(S, i, from + n)
          .fma(re, fromArray(S, q, from + n).fma(im, fromArray(S, runs, to + n)))
          .intoArray(runs, to + n);
    }
  }

  @Override
  public void invert(float[] runs, int x, float loading, int count) {
    for (int n = 0; n < count; n += WIDTH) {
      broadcast(S, 1f).div(fromArray(S, runs, x + n).max(0f).add(loading)).intoArray(runs, x + n);
    }
  }

  @Override
  public void eliminate(float[] runs, int a, int b, int c, int to, int count) {
    for (int n = 0; n < count; n += WIDTH) {
      FloatVector ratio = fromArray(S, runs, a + n).mul(fromArray(S, runs, c + n));
      fromArray(S, runs, to + n).sub(ratio.mul(fromArray(S, runs, b + n))).intoArray(runs, to + n);
    }
  }

  @Override
  public void search(Pair pair, float[] runs, float @Nullable [] priors, float[] llrs, int count) {
    int levels = 1 << pair.bitsPerAxis();
    if (costs.length < 2 * MAX_LEVELS * count) {
      costs = new float[2 * MAX_LEVELS * count];
    }
    if (priors == null) {
      for (int level = 0; level < levels; level++) {
        round(pair, runs, 2 * level + 1 - levels, levels - 1, level * count, count);
      }
    } else {
      tryAll(pair, runs, priors, count);
    }
    for (int bit = 0; bit < pair.bitsPerAxis(); bit++) {
      int to = pair.uBits() + bit * pair.stride();
      contrast(levels, bit, llrs, to, count);
      if (priors != null) {
        subtract(priors, to, llrs, to, count);
      }
    }
  }

  /** The cost of one level of u with the best v, which is the odd number nearest the minimum. */
  private void round(Pair pair, float[] runs, float u, float top, int to, int count) {
    int uu = pair.uu(), uv = pair.uv(), vv = pair.vv(), cu = pair.cu(), cv = pair.cv();
    float[] out = costs;
    for (int n = 0; n < count; n += WIDTH) {
      FloatVector curve = fromArray(S, runs, vv + n).max(Float.MIN_NORMAL);
      FloatVector slope = fromArray(S, runs, uv + n).mul(u).add(fromArray(S, runs, cv + n));
      FloatVector minusV =
          slope.div(curve).max(-top).min(top).add(1f).add(ROUNDER).sub(ROUNDER).sub(1f);
      FloatVector own = fromArray(S, runs, uu + n).mul(0.5f * u).add(fromArray(S, runs, cu + n));
      curve.mul(0.5f).mul(minusV).sub(slope).fma(minusV, own.mul(u)).intoArray(out, to + n);
    }
  }

  private void tryAll(Pair pair, float[] runs, float[] priors, int count) {
    int levels = 1 << pair.bitsPerAxis();
    Arrays.fill(costs, 0, 2 * levels * count, 0);
    for (int level = 0; level < levels; level++) {
      float x = 2 * level + 1 - levels;
      int uCost = level * count, vCost = (levels + level) * count;
      ownCost(runs, pair.uu(), pair.cu(), x, uCost, count);
      ownCost(runs, pair.vv(), pair.cv(), x, vCost, count);
      for (int bit = 0; bit < pair.bitsPerAxis(); bit++) {
        if (PairKernels.isSet(level, bit)) {
          subtract(priors, pair.uBits() + bit * pair.stride(), costs, uCost, count);
          subtract(priors, pair.vBits() + bit * pair.stride(), costs, vCost, count);
        }
      }
    }
    for (int level = 0; level < levels; level++) {
      addLeast(runs, pair.uv(), level, levels, count);
    }
  }

  private void ownCost(float[] runs, int square, int linear, float x, int to, int count) {
    for (int n = 0; n < count; n += WIDTH) {
      fromArray(S, runs, square + n)
          .mul(0.5f * x)
          .add(fromArray(S, runs, linear + n))
          .mul(x)
          .intoArray(costs, to + n);
    }
  }

  private void addLeast(float[] runs, int uv, int level, int levels, int count) {
    float[] all = costs;
    for (int n = 0; n < count; n += WIDTH) {
      FloatVector slope = fromArray(S, runs, uv + n).mul((float) (2 * level + 1 - levels));
      FloatVector least = broadcast(S, Float.POSITIVE_INFINITY);
      for (int other = 0; other < levels; other++) {
        FloatVector v = broadcast(S, (float) (2 * other + 1 - levels));
        least = least.min(slope.fma(v, fromArray(S, all, (levels + other) * count + n)));
      }
      least.add(fromArray(S, all, level * count + n)).intoArray(all, level * count + n);
    }
  }

  /** Labels that differ in one bit alone are mirror images within a group of 2^(bit + 1) levels. */
  private void contrast(int levels, int bit, float[] llrs, int to, int count) {
    float[] all = costs;
    int mirror = (2 << bit) - 1;
    for (int n = 0; n < count; n += WIDTH) {
      FloatVector zero = broadcast(S, Float.POSITIVE_INFINITY), one = zero;
      for (int k = 0; k < levels / 2; k++) {
        int clear = (k >> bit << (bit + 1) | (k & (mirror >> 1))) ^ (-(k >> bit & 1) & mirror);
        zero = zero.min(fromArray(S, all, clear * count + n));
        one = one.min(fromArray(S, all, (clear ^ mirror) * count + n));
      }
      zero.sub(one).intoArray(llrs, to + n);
    }
  }

  private static void subtract(float[] in, int from, float[] out, int to, int count) {
    for (int n = 0; n < count; n += WIDTH) {
      fromArray(S, out, to + n).sub(fromArray(S, in, from + n)).intoArray(out, to + n);
    }
  }
}
