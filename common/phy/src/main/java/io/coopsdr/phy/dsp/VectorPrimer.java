package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Shows the Vector API's shared methods a mix of operations before any kernel runs.
 *
 * <p>On Java 17 each of them is otherwise compiled for the few operations that it has met, and
 * thrown away at each new one. C2 adds up those failures over everything that it inlines, and past
 * its limit it stops speculating. A long kernel that is compiled after that boxes its vectors for
 * good: the Viterbi decoder then runs ten times slower.
 */
final class VectorPrimer {
  /** Enough for the methods to reach the tier that records profiles. */
  private static final int ROUNDS = 200;

  private VectorPrimer() {}

  static void prime() {
    float[] floats = new float[FloatVector.SPECIES_PREFERRED.length()];
    int[] ints = new int[floats.length];
    for (int round = 0; round < ROUNDS; round++) {
      FloatVector x = FloatVector.fromArray(FloatVector.SPECIES_PREFERRED, floats, 0);
      x.add(x).sub(x).mul(1f).max(x).neg().abs().sqrt().intoArray(floats, 0);
      IntVector n = IntVector.fromArray(IntVector.SPECIES_PREFERRED, ints, 0);
      n = n.add(n).sub(n).mul(1).max(n).and(n).or(n);
      n.lanewise(LSHL, 1).lanewise(LSHR, 1).lanewise(ASHR, 1).intoArray(ints, 0);
    }
  }
}
