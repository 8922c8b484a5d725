package io.coopsdr.phy.detect;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link SignSearch} with a block in each lane. A word is a stem and a leaf of the last three
 * signs. The stems' own costs are tabled; the stems are then walked in Gray order, and the eight
 * leaves of each are scored in registers, since stores would cost more than the arithmetic.
 *
 * <p>Costs start from a bound that keeps them positive: positive floats order as their bits do, and
 * an integer minimum is one instruction where Java's NaN-aware float minimum is five.
 */
final class VectorSignSearch implements SignSearch {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();
  private static final int LEAF_SIGNS = SignGroup.MIN_SIGNS;
  private static final int LEAVES = 1 << LEAF_SIGNS;

  /** The coefficients, and then three tables: leaf costs, stem costs and stem slopes. */
  private final float[] work;

  private final int leaves;
  private final int stems;
  private final int slopes;

  /** Fours of places in {@link #work}: a value, a step, their difference and their sum. */
  private final int[] butterflies;

  /** How much of {@link #butterflies} tables the stems of each length. */
  private final int[] butterfliesEnd;

  VectorSignSearch(int maxSigns) {
    int stemSigns = maxSigns - LEAF_SIGNS;
    leaves = at(0, maxSigns);
    stems = leaves + LEAVES * LANES;
    slopes = stems + (LANES << stemSigns);
    work = new float[slopes + (LANES << stemSigns)];
    butterfliesEnd = new int[stemSigns + 1];
    IntStream.Builder plan = IntStream.builder();
    for (int b = 0; b < stemSigns; b++) {
      // A slope is what sign b adds, if positive, to a word of the signs before it.
      for (int a = 0; a < b; a++) {
        for (int n = 0; n < LANES << a; n += LANES) {
          plan.add(a == 0 ? at(b, b) : slopes + n).add(at(a, b));
          plan.add(slopes + n).add(slopes + n + (LANES << a));
        }
      }
      for (int n = 0; n < LANES << b; n += LANES) {
        plan.add(stems + n).add(b == 0 ? at(0, 0) : slopes + n);
        plan.add(stems + n).add(stems + n + (LANES << b));
      }
      butterfliesEnd[b + 1] = butterfliesEnd[b] + 4 * ((2 << b) - 1);
    }
    butterflies = plan.build().toArray();
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void search(IqBuffer evidence, int block, SignGroup group, float[] margins, int stride) {
    int stemSigns = group.signs.length - LEAF_SIGNS;
    evaluate(group, evidence.i(), evidence.q(), block);
    tableStems(butterfliesEnd[stemSigns]);
    prepareLeaves(stemSigns);
    walk(stemSigns);
    for (int b = group.signs.length - 1; b >= 0; b--) {
      boolean leaf = b >= stemSigns;
      int size = LANES << (leaf ? b - stemSigns : b);
      fold(leaf ? leaves : stems, size, margins, group.signs[b] * stride + block);
    }
  }

  private static int at(int a, int b) {
    return BlockEvidence.pair(a, b) * LANES;
  }

  /** Works out the coefficients, and starts the stems' costs above the sum of their magnitudes. */
  private void evaluate(SignGroup group, float[] i, float[] q, int block) {
    CoefficientQuads quads = group.quads;
    int[] offsets = quads.offsets, ends = quads.ends, numbers = quads.coefficients;
    float[] weights = quads.weights;
    FloatVector bound = FloatVector.zero(F);
    for (int first = 0; first < numbers.length; first += 4) {
      FloatVector sum0 = FloatVector.zero(F), sum1 = sum0, sum2 = sum0, sum3 = sum0;
      for (int t = ends[first / 2], firstQ = ends[first / 2 + 1], end = ends[first / 2 + 2];
          t != end;
          t++) {
        FloatVector run = fromArray(F, t < firstQ ? i : q, offsets[t] + block);
        sum0 = run.fma(broadcast(F, weights[4 * t]), sum0);
        sum1 = run.fma(broadcast(F, weights[4 * t + 1]), sum1);
        sum2 = run.fma(broadcast(F, weights[4 * t + 2]), sum2);
        sum3 = run.fma(broadcast(F, weights[4 * t + 3]), sum3);
      }
      sum0.intoArray(work, numbers[first] * LANES);
      sum1.intoArray(work, numbers[first + 1] * LANES);
      sum2.intoArray(work, numbers[first + 2] * LANES);
      sum3.intoArray(work, numbers[first + 3] * LANES);
      bound = bound.add(sum0.abs().add(sum1.abs()).add(sum2.abs().add(sum3.abs())));
    }
    bound.mul(1.001f).intoArray(work, stems);
  }

  private void tableStems(int end) {
    for (int n = 0; n < end; n += 4) {
      FloatVector value = fromArray(F, work, butterflies[n]);
      FloatVector step = fromArray(F, work, butterflies[n + 1]);
      value.sub(step).intoArray(work, butterflies[n + 2]);
      value.add(step).intoArray(work, butterflies[n + 3]);
    }
  }

  /**
   * Tables the couplings among the leaf's signs, which are the same for a leaf and its negative,
   * and then the three signs' slopes at the first stem, whose signs are all negative.
   */
  private void prepareLeaves(int x) {
    FloatVector xy = fromArray(F, work, at(x, x + 1));
    FloatVector xz = fromArray(F, work, at(x, x + 2));
    FloatVector yz = fromArray(F, work, at(x + 1, x + 2));
    xy.sub(xz.add(yz)).intoArray(work, leaves);
    xz.sub(yz).sub(xy).intoArray(work, leaves + LANES);
    yz.sub(xz).sub(xy).intoArray(work, leaves + 2 * LANES);
    xy.add(xz.add(yz)).intoArray(work, leaves + 3 * LANES);
    for (int b = x; b < x + LEAF_SIGNS; b++) {
      FloatVector slope = fromArray(F, work, at(b, b));
      for (int from = at(0, b); from != at(x, b); from += LANES) {
        slope = slope.sub(fromArray(F, work, from));
      }
      slope.intoArray(work, leaves + (4 + b - x) * LANES);
    }
  }

  /**
   * Leaves each stem's least cost over all leaves, and each leaf's over all stems, in the tables.
   */
  private void walk(int stemSigns) {
    float[] w = work;
    int toX = at(0, stemSigns), toY = at(0, stemSigns + 1), toZ = at(0, stemSigns + 2);
    FloatVector q4 = fromArray(F, w, leaves), q5 = fromArray(F, w, leaves + LANES);
    FloatVector q6 = fromArray(F, w, leaves + 2 * LANES), q7 = fromArray(F, w, leaves + 3 * LANES);
    FloatVector x = fromArray(F, w, leaves + 4 * LANES), y = fromArray(F, w, leaves + 5 * LANES);
    FloatVector z = fromArray(F, w, leaves + 6 * LANES);
    IntVector m0 = IntVector.broadcast(I, Integer.MAX_VALUE);
    IntVector m1 = m0, m2 = m0, m3 = m0, m4 = m0, m5 = m0, m6 = m0, m7 = m0;
    int stem = 0;
    for (int step = 1; stem >> stemSigns == 0; step++) {
      FloatVector cost = fromArray(F, w, stems + stem * LANES);
      FloatVector sum = x.add(y), difference = x.sub(y);
      FloatVector even4 = cost.add(q4), odd4 = z.sub(sum);
      FloatVector even5 = cost.add(q5), odd5 = z.add(difference);
      FloatVector even6 = cost.add(q6), odd6 = z.sub(difference);
      FloatVector even7 = cost.add(q7), odd7 = z.add(sum);
      IntVector c4 = even4.add(odd4).reinterpretAsInts(), c3 = even4.sub(odd4).reinterpretAsInts();
      IntVector c5 = even5.add(odd5).reinterpretAsInts(), c2 = even5.sub(odd5).reinterpretAsInts();
      IntVector c6 = even6.add(odd6).reinterpretAsInts(), c1 = even6.sub(odd6).reinterpretAsInts();
      IntVector c7 = even7.add(odd7).reinterpretAsInts(), c0 = even7.sub(odd7).reinterpretAsInts();
      m0 = m0.min(c0);
      m1 = m1.min(c1);
      m2 = m2.min(c2);
      m3 = m3.min(c3);
      m4 = m4.min(c4);
      m5 = m5.min(c5);
      m6 = m6.min(c6);
      m7 = m7.min(c7);
      IntVector least = c0.min(c1).min(c2.min(c3)).min(c4.min(c5).min(c6.min(c7)));
      least.reinterpretAsFloats().intoArray(w, stems + stem * LANES);
      int flipped = Integer.numberOfTrailingZeros(step);
      stem ^= 1 << flipped;
      FloatVector change = broadcast(F, (float) (4 * (stem >> flipped & 1) - 2));
      x = fromArray(F, w, toX + flipped * LANES).fma(change, x);
      y = fromArray(F, w, toY + flipped * LANES).fma(change, y);
      z = fromArray(F, w, toZ + flipped * LANES).fma(change, z);
    }
    m0.reinterpretAsFloats().intoArray(w, leaves);
    m1.reinterpretAsFloats().intoArray(w, leaves + LANES);
    m2.reinterpretAsFloats().intoArray(w, leaves + 2 * LANES);
    m3.reinterpretAsFloats().intoArray(w, leaves + 3 * LANES);
    m4.reinterpretAsFloats().intoArray(w, leaves + 4 * LANES);
    m5.reinterpretAsFloats().intoArray(w, leaves + 5 * LANES);
    m6.reinterpretAsFloats().intoArray(w, leaves + 6 * LANES);
    m7.reinterpretAsFloats().intoArray(w, leaves + 7 * LANES);
  }

  /** Gives the margin of a table's last sign, and halves the table by dropping that sign. */
  private void fold(int table, int half, float[] margins, int to) {
    IntVector minus = IntVector.broadcast(I, Integer.MAX_VALUE);
    IntVector plus = minus;
    for (int n = table; n != table + half; n += LANES) {
      IntVector lower = fromArray(F, work, n).reinterpretAsInts();
      IntVector upper = fromArray(F, work, n + half).reinterpretAsInts();
      minus = minus.min(lower);
      plus = plus.min(upper);
      lower.min(upper).reinterpretAsFloats().intoArray(work, n);
    }
    minus.reinterpretAsFloats().sub(plus.reinterpretAsFloats()).intoArray(margins, to);
  }
}
