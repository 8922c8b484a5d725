package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/** The plain twin of {@link VectorSignSearch}: one block at a time. */
final class PlainSignSearch implements SignSearch {
  private final SignForm form;
  private final float[] cost;

  /** What the next sign adds to each word so far if it is positive. */
  private final float[] slope;

  PlainSignSearch(SignForm form) {
    this.form = form;
    cost = new float[1 << form.signs()];
    slope = new float[cost.length / 2];
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void search(IqBuffer evidence, int block, int[] group, float[] margins, int stride) {
    cost[0] = 0;
    for (int b = 0; b < group.length; b++) {
      slope[0] = coefficient(evidence, block, group[b], group[b]);
      for (int a = 0; a < b; a++) {
        float coupling = coefficient(evidence, block, group[a], group[b]);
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
    for (int b = group.length - 1; b >= 0; b--) {
      float minus = Float.POSITIVE_INFINITY;
      float plus = Float.POSITIVE_INFINITY;
      for (int word = 0; word < 1 << b; word++) {
        float upper = cost[word + (1 << b)];
        minus = Math.min(minus, cost[word]);
        plus = Math.min(plus, upper);
        cost[word] = Math.min(cost[word], upper);
      }
      margins[group[b] * stride + block] = minus - plus;
    }
  }

  private float coefficient(IqBuffer evidence, int block, int a, int b) {
    SignForm.Terms terms = form.terms(a, b);
    float sum = 0;
    for (int t = 0; t < terms.offsets.length; t++) {
      int at = terms.offsets[t] + block;
      sum += terms.re[t] * evidence.i()[at] + terms.im[t] * evidence.q()[at];
    }
    return sum;
  }
}
