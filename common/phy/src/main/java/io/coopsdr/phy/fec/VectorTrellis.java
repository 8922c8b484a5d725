package io.coopsdr.phy.fec;

import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twin of {@link Trellis} for 128-bit and 256-bit vectors, with the states in the lanes. The
 * first steps of a round join lanes of one vector, and the later ones join whole vectors.
 */
final class VectorTrellis {
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final int LANES = I.length();
  private static final int LANE_STEPS = Integer.numberOfTrailingZeros(LANES);
  private static final int STATES = Trellis.STATES;
  private static final int[] SIGN_A = Trellis.SIGN_A, SIGN_B = Trellis.SIGN_B;
  private static final IntVector LANE_NUMBERS = IntVector.zero(I).addIndex(1);
  private static final VectorShuffle<Integer> FLIP_0 = flip(0);
  private static final VectorShuffle<Integer> FLIP_1 = flip(1);
  private static final VectorShuffle<Integer> FLIP_2 = flip(2);

  private VectorTrellis() {}

  static void advance(int[] soft, int first, int end, int[] scores, int[] origins) {
    for (int round = first; round < end; round++) {
      int at = 2 * Trellis.STEPS * round;
      withinVectors(soft, at, scores);
      for (int step = LANE_STEPS; step < 4; step++) {
        betweenVectors(step, soft[at + 2 * step], soft[at + 2 * step + 1], scores);
      }
      lastTwoSteps(soft, at + 8, scores, origins, round * Trellis.ROW);
    }
  }

  private static void withinVectors(int[] soft, int at, int[] scores) {
    int a0 = soft[at], b0 = soft[at + 1];
    int a1 = soft[at + 2], b1 = soft[at + 3];
    int a2 = soft[at + 4], b2 = soft[at + 5];
    for (int s = 0; s < STATES; s += LANES) {
      IntVector score = IntVector.fromArray(I, scores, s);
      IntVector branch0 =
          IntVector.fromArray(I, SIGN_A, s).mul(a0).add(IntVector.fromArray(I, SIGN_B, s).mul(b0));
      score = score.add(branch0).max(score.rearrange(FLIP_0).sub(branch0));
      IntVector branch1 =
          IntVector.fromArray(I, SIGN_A, STATES + s)
              .mul(a1)
              .add(IntVector.fromArray(I, SIGN_B, STATES + s).mul(b1));
      score = score.add(branch1).max(score.rearrange(FLIP_1).sub(branch1));
      if (LANE_STEPS > 2) {
        IntVector branch2 =
            IntVector.fromArray(I, SIGN_A, 2 * STATES + s)
                .mul(a2)
                .add(IntVector.fromArray(I, SIGN_B, 2 * STATES + s).mul(b2));
        score = score.add(branch2).max(score.rearrange(FLIP_2).sub(branch2));
      }
      score.intoArray(scores, s);
    }
  }

  private static void betweenVectors(int step, int a, int b, int[] scores) {
    int bit = 1 << step;
    for (int pair = 0; pair < STATES / 2; pair += LANES) {
      int s = pair + (pair & -bit);
      IntVector branch =
          IntVector.fromArray(I, SIGN_A, STATES * step + s)
              .mul(a)
              .add(IntVector.fromArray(I, SIGN_B, STATES * step + s).mul(b));
      IntVector zero = IntVector.fromArray(I, scores, s),
          one = IntVector.fromArray(I, scores, s + bit);
      zero.add(branch).max(one.sub(branch)).intoArray(scores, s);
      one.add(branch).max(zero.sub(branch)).intoArray(scores, s + bit);
    }
  }

  /** Steps 4 and 5 on states 16 apart; then the origins move from the scores to their row. */
  private static void lastTwoSteps(int[] soft, int at, int[] scores, int[] origins, int row) {
    int a4 = soft[at], b4 = soft[at + 1], a5 = soft[at + 2], b5 = soft[at + 3];
    for (int s = 0; s < 16; s += LANES) {
      IntVector x0 = IntVector.fromArray(I, scores, s);
      IntVector x1 = IntVector.fromArray(I, scores, s + 16);
      IntVector x2 = IntVector.fromArray(I, scores, s + 32);
      IntVector x3 = IntVector.fromArray(I, scores, s + 48);
      IntVector low =
          IntVector.fromArray(I, SIGN_A, 4 * STATES + s)
              .mul(a4)
              .add(IntVector.fromArray(I, SIGN_B, 4 * STATES + s).mul(b4));
      IntVector high =
          IntVector.fromArray(I, SIGN_A, 4 * STATES + s + 32)
              .mul(a4)
              .add(IntVector.fromArray(I, SIGN_B, 4 * STATES + s + 32).mul(b4));
      IntVector y0 = x0.add(low).max(x1.sub(low)), y1 = x1.add(low).max(x0.sub(low));
      IntVector y2 = x2.add(high).max(x3.sub(high)), y3 = x3.add(high).max(x2.sub(high));
      IntVector even =
          IntVector.fromArray(I, SIGN_A, 5 * STATES + s)
              .mul(a5)
              .add(IntVector.fromArray(I, SIGN_B, 5 * STATES + s).mul(b5));
      IntVector odd =
          IntVector.fromArray(I, SIGN_A, 5 * STATES + s + 16)
              .mul(a5)
              .add(IntVector.fromArray(I, SIGN_B, 5 * STATES + s + 16).mul(b5));
      IntVector z0 = y0.add(even).max(y2.sub(even)), z2 = y2.add(even).max(y0.sub(even));
      IntVector z1 = y1.add(odd).max(y3.sub(odd)), z3 = y3.add(odd).max(y1.sub(odd));
      z0.and(-STATES).or(LANE_NUMBERS.add(s)).intoArray(scores, s);
      z1.and(-STATES).or(LANE_NUMBERS.add(s + 16)).intoArray(scores, s + 16);
      z2.and(-STATES).or(LANE_NUMBERS.add(s + 32)).intoArray(scores, s + 32);
      z3.and(-STATES).or(LANE_NUMBERS.add(s + 48)).intoArray(scores, s + 48);
      IntVector packed = z0.and(63).or(z1.and(63).lanewise(LSHL, 8));
      packed = packed.or(z2.and(63).lanewise(LSHL, 16)).or(z3.and(63).lanewise(LSHL, 24));
      packed.intoArray(origins, row + s);
    }
  }

  private static VectorShuffle<Integer> flip(int step) {
    return VectorShuffle.fromOp(I, lane -> (lane ^ (1 << step)) % LANES);
  }
}
