package io.coopsdr.phy.detect;

import io.coopsdr.phy.detect.SignGroup.Term;
import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/** The kernels without the Vector API: the fallback, and the oracle of their twin. */
final class PlainPairKernels implements PairKernels {
  private final float[] costs = new float[MAX_LEVELS];

  @Override
  public void addTerm(IqBuffer evidence, Term term, float[] runs, int to, int count) {
    float re = (float) term.re(), im = (float) term.im();
    for (int n = 0; n < count; n++) {
      runs[to + n] += re * evidence.i()[term.offset() + n] + im * evidence.q()[term.offset() + n];
    }
  }

  @Override
  public void invert(float[] runs, int x, float loading, int count) {
    for (int n = 0; n < count; n++) {
      runs[x + n] = 1 / (Math.max(runs[x + n], 0) + loading);
    }
  }

  @Override
  public void eliminate(float[] runs, int a, int b, int c, int to, int count) {
    for (int n = 0; n < count; n++) {
      runs[to + n] -= runs[a + n] * runs[c + n] * runs[b + n];
    }
  }

  @Override
  public void search(Pair pair, float[] runs, float @Nullable [] priors, float[] llrs, int count) {
    int levels = 1 << pair.bitsPerAxis();
    for (int n = 0; n < count; n++) {
      float vv = Math.max(runs[pair.vv() + n], Float.MIN_NORMAL);
      for (int level = 0; level < levels; level++) {
        float u = 2 * level + 1 - levels;
        float slope = runs[pair.uv() + n] * u + runs[pair.cv() + n];
        float cost = (0.5f * runs[pair.uu() + n] * u + runs[pair.cu() + n]) * u;
        if (priors == null) {
          float v = 2 * (float) Math.floor(-0.5f * slope / vv) + 1;
          v = Math.max(1 - levels, Math.min(levels - 1, v));
          costs[level] = cost + (0.5f * vv * v + slope) * v;
        } else {
          float least = Float.POSITIVE_INFINITY;
          for (int other = 0; other < levels; other++) {
            float v = 2 * other + 1 - levels;
            float prior = priorCost(pair, priors, pair.vBits() + n, other);
            least = Math.min(least, (0.5f * vv * v + slope) * v + prior);
          }
          costs[level] = cost + least + priorCost(pair, priors, pair.uBits() + n, level);
        }
      }
      for (int bit = 0; bit < pair.bitsPerAxis(); bit++) {
        int at = pair.uBits() + bit * pair.stride() + n;
        llrs[at] = contrast(levels, bit) - (priors == null ? 0 : priors[at]);
      }
    }
  }

  private float contrast(int levels, int bit) {
    float zero = Float.POSITIVE_INFINITY, one = zero;
    for (int level = 0; level < levels; level++) {
      if (PairKernels.isSet(level, bit)) {
        one = Math.min(one, costs[level]);
      } else {
        zero = Math.min(zero, costs[level]);
      }
    }
    return zero - one;
  }

  private static float priorCost(Pair pair, float[] priors, int first, int level) {
    float cost = 0;
    for (int bit = 0; bit < pair.bitsPerAxis(); bit++) {
      cost -= PairKernels.isSet(level, bit) ? priors[first + bit * pair.stride()] : 0;
    }
    return cost;
  }
}
