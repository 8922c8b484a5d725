package io.coopsdr.phy.fec;

import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twin of {@link Trellis} for 512-bit vectors, where the 64 scores stay in four registers.
 *
 * <p>The code is linear, so the signs of states 16 k to 16 k + 15 are those of the first sixteen,
 * with A, B or both negated. Each vector's branch values are therefore ± the sum or ± the
 * difference of the first one's two terms.
 */
final class RegisterTrellis {
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final IntVector LANE_NUMBERS = IntVector.zero(I).addIndex(1);
  private static final VectorShuffle<Integer> FLIP_0 = VectorShuffle.fromOp(I, lane -> lane ^ 1);
  private static final VectorShuffle<Integer> FLIP_1 = VectorShuffle.fromOp(I, lane -> lane ^ 2);
  private static final VectorShuffle<Integer> FLIP_2 = VectorShuffle.fromOp(I, lane -> lane ^ 4);
  private static final VectorShuffle<Integer> FLIP_3 = VectorShuffle.fromOp(I, lane -> lane ^ 8);

  private RegisterTrellis() {}

  static void advance(int[] soft, int first, int end, int[] scores, int[] origins) {
    IntVector a0 = IntVector.fromArray(I, Trellis.SIGN_A, 0);
    IntVector b0 = IntVector.fromArray(I, Trellis.SIGN_B, 0);
    IntVector a1 = IntVector.fromArray(I, Trellis.SIGN_A, 64);
    IntVector b1 = IntVector.fromArray(I, Trellis.SIGN_B, 64);
    IntVector a2 = IntVector.fromArray(I, Trellis.SIGN_A, 128);
    IntVector b2 = IntVector.fromArray(I, Trellis.SIGN_B, 128);
    IntVector a3 = IntVector.fromArray(I, Trellis.SIGN_A, 192);
    IntVector b3 = IntVector.fromArray(I, Trellis.SIGN_B, 192);
    IntVector a4 = IntVector.fromArray(I, Trellis.SIGN_A, 256);
    IntVector b4 = IntVector.fromArray(I, Trellis.SIGN_B, 256);
    IntVector a5 = IntVector.fromArray(I, Trellis.SIGN_A, 320);
    IntVector b5 = IntVector.fromArray(I, Trellis.SIGN_B, 320);
    IntVector x0 = IntVector.fromArray(I, scores, 0);
    IntVector x1 = IntVector.fromArray(I, scores, 16);
    IntVector x2 = IntVector.fromArray(I, scores, 32);
    IntVector x3 = IntVector.fromArray(I, scores, 48);
    for (int round = first; round < end; round++) {
      int at = 2 * Trellis.STEPS * round;
      IntVector va, vb, sum, diff, y0, y1, y2, y3;

      va = a0.mul(soft[at]);
      vb = b0.mul(soft[at + 1]);
      sum = va.add(vb);
      diff = va.sub(vb);
      y0 = x0.add(sum).max(x0.rearrange(FLIP_0).sub(sum));
      y1 = x1.sub(sum).max(x1.rearrange(FLIP_0).add(sum));
      y2 = x2.add(diff).max(x2.rearrange(FLIP_0).sub(diff));
      y3 = x3.sub(diff).max(x3.rearrange(FLIP_0).add(diff));

      va = a1.mul(soft[at + 2]);
      vb = b1.mul(soft[at + 3]);
      sum = va.add(vb);
      x0 = y0.add(sum).max(y0.rearrange(FLIP_1).sub(sum));
      x1 = y1.sub(sum).max(y1.rearrange(FLIP_1).add(sum));
      x2 = y2.sub(sum).max(y2.rearrange(FLIP_1).add(sum));
      x3 = y3.add(sum).max(y3.rearrange(FLIP_1).sub(sum));

      va = a2.mul(soft[at + 4]);
      vb = b2.mul(soft[at + 5]);
      sum = va.add(vb);
      y0 = x0.add(sum).max(x0.rearrange(FLIP_2).sub(sum));
      y1 = x1.add(sum).max(x1.rearrange(FLIP_2).sub(sum));
      y2 = x2.sub(sum).max(x2.rearrange(FLIP_2).add(sum));
      y3 = x3.sub(sum).max(x3.rearrange(FLIP_2).add(sum));

      va = a3.mul(soft[at + 6]);
      vb = b3.mul(soft[at + 7]);
      sum = va.add(vb);
      diff = va.sub(vb);
      x0 = y0.add(sum).max(y0.rearrange(FLIP_3).sub(sum));
      x1 = y1.sub(diff).max(y1.rearrange(FLIP_3).add(diff));
      x2 = y2.add(sum).max(y2.rearrange(FLIP_3).sub(sum));
      x3 = y3.sub(diff).max(y3.rearrange(FLIP_3).add(diff));

      va = a4.mul(soft[at + 8]);
      vb = b4.mul(soft[at + 9]);
      sum = va.add(vb);
      diff = va.sub(vb);
      y0 = x0.add(sum).max(x1.sub(sum));
      y1 = x1.add(sum).max(x0.sub(sum));
      y2 = x2.sub(diff).max(x3.add(diff));
      y3 = x3.sub(diff).max(x2.add(diff));

      va = a5.mul(soft[at + 10]);
      vb = b5.mul(soft[at + 11]);
      sum = va.add(vb);
      diff = va.sub(vb);
      x0 = y0.add(sum).max(y2.sub(sum));
      x1 = y1.add(diff).max(y3.sub(diff));
      x2 = y2.add(sum).max(y0.sub(sum));
      x3 = y3.add(diff).max(y1.sub(diff));

      IntVector packed = x0.and(63).or(x1.and(63).lanewise(LSHL, 8));
      packed = packed.or(x2.and(63).lanewise(LSHL, 16)).or(x3.and(63).lanewise(LSHL, 24));
      packed.intoArray(origins, round * Trellis.ROW);
      x0 = x0.and(-64).or(LANE_NUMBERS);
      x1 = x1.and(-64).or(LANE_NUMBERS.add(16));
      x2 = x2.and(-64).or(LANE_NUMBERS.add(32));
      x3 = x3.and(-64).or(LANE_NUMBERS.add(48));
    }
    x0.intoArray(scores, 0);
    x1.intoArray(scores, 16);
    x2.intoArray(scores, 32);
    x3.intoArray(scores, 48);
  }
}
