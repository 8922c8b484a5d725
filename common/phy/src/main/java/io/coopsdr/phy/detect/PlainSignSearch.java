package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The plain twin of {@link VectorSignSearch}, one block at a time. It doubles a table of costs once
 * for each sign, then halves it again by taking minima.
 */
final class PlainSignSearch implements SignSearch {
  private final float[] coefficients;
  private final float[] cost;

  /** What the next sign adds to each word so far if it is positive. */
  private final float[] slope;

  PlainSignSearch(int maxSigns) {
    coefficients = new float[BlockEvidence.pair(0, maxSigns)];
    cost = new float[1 << maxSigns];
    slope = new float[cost.length / 2];
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void search(IqBuffer evidence, int block, SignGroup group, float[] margins, int stride) {
    evaluate(evidence, block, group);
    cost[0] = 0;
    for (int b = 0; b < group.signs.length; b++) {
      slope[0] = coefficients[BlockEvidence.pair(b, b)];
      for (int a = 0; a < b; a++) {
        float coupling = coefficients[BlockEvidence.pair(a, b)];
        for (int word = 0; word < 1 << a; word++) {
          slope[word + (1 << a)] = slope[word] + coupling;
          slope[word] -= coupling;
        }
      }
      for (int word = 0; word < 1 << b; word++) {
        cost[word + (1 << b)] = cost[word] + slope[word];
        cost[word] -= slope[word];
      }
    }
    for (int b = group.signs.length - 1; b >= 0; b--) {
      float minus = Float.POSITIVE_INFINITY;
      float plus = Float.POSITIVE_INFINITY;
      for (int word = 0; word < 1 << b; word++) {
        float upper = cost[word + (1 << b)];
        minus = Math.min(minus, cost[word]);
        plus = Math.min(plus, upper);
        cost[word] = Math.min(cost[word], upper);
      }
      margins[group.signs[b] * stride + block] = minus - plus;
    }
  }

  private void evaluate(IqBuffer evidence, int block, SignGroup group) {
    float sum = 0;
    int next = 0;
    for (int t = 0; t < group.offsets.length; t++) {
      if (group.offsets[t] == SignGroup.END) {
        coefficients[next++] = sum;
        sum = 0;
      } else {
        int at = group.offsets[t] + block;
        sum += group.re[t] * evidence.i()[at] + group.im[t] * evidence.q()[at];
      }
    }
  }
}
