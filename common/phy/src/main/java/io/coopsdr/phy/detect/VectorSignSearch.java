package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link SignSearch} with a block in each lane. Costs start from a bound that keeps them positive,
 * because positive floats order as their bits do, and an integer minimum is one instruction where
 * Java's NaN-aware float minimum is five.
 */
final class VectorSignSearch implements SignSearch {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final int LANES = FLOATS.length();

  private final SignForm form;
  private final float[] coefficients;
  private final float[] cost;

  /** What the next sign adds to each word so far if it is positive. */
  private final float[] slope;

  VectorSignSearch(SignForm form) {
    this.form = form;
    coefficients = new float[BlockEvidence.pair(0, form.signs()) * LANES];
    cost = new float[LANES << form.signs()];
    slope = new float[cost.length / 2];
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void search(IqBuffer evidence, int block, int[] group, float[] margins, int stride) {
    Arrays.fill(cost, 0, LANES, 0);
    for (int b = 0; b < group.length; b++) {
      for (int a = 0; a <= b; a++) {
        evaluate(form.terms(group[a], group[b]), evidence.i(), evidence.q(), block, at(a, b));
      }
    }
    int last = group.length - 1;
    for (int b = 0; b <= last; b++) {
      System.arraycopy(coefficients, at(b, b), slope, 0, LANES);
      for (int a = 0; a < b; a++) {
        spread(LANES << a, at(a, b));
      }
      if (b < last) {
        grow(LANES << b);
      }
    }
    growAndFold(LANES << last, margins, group[last] * stride + block);
    for (int b = last - 1; b >= 0; b--) {
      fold(LANES << b, margins, group[b] * stride + block);
    }
  }

  private static int at(int a, int b) {
    return BlockEvidence.pair(a, b) * LANES;
  }

  /** Works out one coefficient, and raises the starting cost by more than its magnitude. */
  private void evaluate(SignForm.Terms terms, float[] i, float[] q, int block, int to) {
    int[] offsets = terms.offsets;
    float[] re = terms.re;
    float[] im = terms.im;
    FloatVector fromI = FloatVector.zero(FLOATS);
    FloatVector fromQ = FloatVector.zero(FLOATS);
    for (int t = 0; t < offsets.length; t++) {
      int from = offsets[t] + block;
      fromI =
          FloatVector.fromArray(FLOATS, i, from).fma(FloatVector.broadcast(FLOATS, re[t]), fromI);
      fromQ =
          FloatVector.fromArray(FLOATS, q, from).fma(FloatVector.broadcast(FLOATS, im[t]), fromQ);
    }
    FloatVector sum = fromI.add(fromQ);
    sum.intoArray(coefficients, to);
    sum.abs().mul(1.001f).add(FloatVector.fromArray(FLOATS, cost, 0)).intoArray(cost, 0);
  }

  private void spread(int size, int coefficient) {
    FloatVector coupling = FloatVector.fromArray(FLOATS, coefficients, coefficient);
    for (int n = 0; n < size; n += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, slope, n);
      value.add(coupling).intoArray(slope, n + size);
      value.sub(coupling).intoArray(slope, n);
    }
  }

  private void grow(int size) {
    for (int n = 0; n < size; n += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, cost, n);
      FloatVector step = FloatVector.fromArray(FLOATS, slope, n);
      value.add(step).intoArray(cost, n + size);
      value.sub(step).intoArray(cost, n);
    }
  }

  /** The last sign's words are folded as they are made, so the largest table is never stored. */
  private void growAndFold(int size, float[] margins, int to) {
    IntVector minus = IntVector.broadcast(INTS, Integer.MAX_VALUE);
    IntVector plus = minus;
    for (int n = 0; n < size; n += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, cost, n);
      FloatVector step = FloatVector.fromArray(FLOATS, slope, n);
      IntVector lower = value.sub(step).reinterpretAsInts();
      IntVector upper = value.add(step).reinterpretAsInts();
      minus = minus.min(lower);
      plus = plus.min(upper);
      lower.min(upper).reinterpretAsFloats().intoArray(cost, n);
    }
    minus.reinterpretAsFloats().sub(plus.reinterpretAsFloats()).intoArray(margins, to);
  }

  private void fold(int size, float[] margins, int to) {
    IntVector minus = IntVector.broadcast(INTS, Integer.MAX_VALUE);
    IntVector plus = minus;
    for (int n = 0; n < size; n += LANES) {
      IntVector lower = FloatVector.fromArray(FLOATS, cost, n).reinterpretAsInts();
      IntVector upper = FloatVector.fromArray(FLOATS, cost, n + size).reinterpretAsInts();
      minus = minus.min(lower);
      plus = plus.min(upper);
      lower.min(upper).reinterpretAsFloats().intoArray(cost, n);
    }
    minus.reinterpretAsFloats().sub(plus.reinterpretAsFloats()).intoArray(margins, to);
  }
}
