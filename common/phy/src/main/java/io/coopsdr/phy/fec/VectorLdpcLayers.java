package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.LdpcLayers.MAX_MESSAGE;
import static io.coopsdr.phy.fec.LdpcLayers.OFFSET;
import static jdk.incubator.vector.ShortVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link LdpcLayers}, with a layer's checks in the lanes. */
final class VectorLdpcLayers {
  private static final VectorSpecies<Short> S = ShortVector.SPECIES_PREFERRED;
  static final int LANES = S.length();

  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final VectorShuffle<Short> EVENS_FIRST =
      VectorShuffle.fromOp(S, lane -> 2 * lane % LANES + 2 * lane / LANES);

  /** Checks updated together. A layer's loops are short, and three vectors share their cost. */
  static final int ROWS = 3 * LANES;

  private VectorLdpcLayers() {}

  static void update(LdpcGraph graph, int first, int end, short[] beliefs, short[] messages) {
    for (int row = 0; row < graph.width; row += ROWS) {
      updateRows(graph, first, end, row, beliefs, messages);
    }
  }

  private static void updateRows(
      LdpcGraph graph, int first, int end, int row, short[] beliefs, short[] messages) {
    int[] from = graph.from, to = graph.to;
    int slots = row / ROWS * to.length, z = graph.blockSize;
    ShortVector most = ShortVector.broadcast(S, MAX_MESSAGE), zero = ShortVector.zero(S);
    ShortVector least0 = most, second0 = most, signs0 = zero;
    ShortVector least1 = most, second1 = most, signs1 = zero;
    ShortVector least2 = most, second2 = most, signs2 = zero;
    for (int slot = slots + first; slot < slots + end; slot++) {
      int run = 3 * slot, at = ROWS * slot;
      ShortVector q0 = fromArray(S, beliefs, from[run]).sub(fromArray(S, messages, at)),
          size0 = q0.abs();
      second0 = second0.min(least0.max(size0));
      least0 = least0.min(size0);
      signs0 = signs0.lanewise(XOR, q0);
      q0.intoArray(messages, at);
      ShortVector q1 = fromArray(S, beliefs, from[run + 1]).sub(fromArray(S, messages, at + LANES)),
          size1 = q1.abs();
      second1 = second1.min(least1.max(size1));
      least1 = least1.min(size1);
      signs1 = signs1.lanewise(XOR, q1);
      q1.intoArray(messages, at + LANES);
      ShortVector
          q2 = fromArray(S, beliefs, from[run + 2]).sub(fromArray(S, messages, at + 2 * LANES)),
          size2 = q2.abs();
      second2 = second2.min(least2.max(size2));
      least2 = least2.min(size2);
      signs2 = signs2.lanewise(XOR, q2);
      q2.intoArray(messages, at + 2 * LANES);
    }
    ShortVector lowered0 = least0.sub(OFFSET);
    ShortVector others0 = lowered0.max(zero), both0 = lowered0.add(second0);
    ShortVector lowered1 = least1.sub(OFFSET);
    ShortVector others1 = lowered1.max(zero), both1 = lowered1.add(second1);
    ShortVector lowered2 = least2.sub(OFFSET);
    ShortVector others2 = lowered2.max(zero), both2 = lowered2.add(second2);
    for (int slot = slots + first; slot < slots + end; slot++) {
      int at = ROWS * slot, write = to[slot - slots] + row;
      ShortVector q0 = fromArray(S, messages, at);
      ShortVector q1 = fromArray(S, messages, at + LANES);
      ShortVector q2 = fromArray(S, messages, at + 2 * LANES);
      ShortVector sign0 = q0.lanewise(XOR, signs0).lanewise(ASHR, 15);
      ShortVector message0 = both0.sub(q0.abs()).max(others0).lanewise(XOR, sign0).sub(sign0);
      message0.intoArray(messages, at);
      ShortVector belief0 = q0.add(message0);
      belief0.intoArray(beliefs, write);
      if (graph.wraps[slot - slots] && row == 0) {
        belief0.intoArray(beliefs, write + z);
      }
      ShortVector sign1 = q1.lanewise(XOR, signs1).lanewise(ASHR, 15);
      ShortVector message1 = both1.sub(q1.abs()).max(others1).lanewise(XOR, sign1).sub(sign1);
      message1.intoArray(messages, at + LANES);
      ShortVector belief1 = q1.add(message1);
      belief1.intoArray(beliefs, write + LANES);
      ShortVector sign2 = q2.lanewise(XOR, signs2).lanewise(ASHR, 15);
      ShortVector message2 = both2.sub(q2.abs()).max(others2).lanewise(XOR, sign2).sub(sign2);
      message2.intoArray(messages, at + 2 * LANES);
      ShortVector belief2 = q2.add(message2);
      belief2.intoArray(beliefs, write + 2 * LANES);
    }
  }

  static boolean holds(LdpcGraph graph, int first, int end, short[] beliefs) {
    int[] settled = graph.settled;
    for (int slots = 0; 3 * slots < settled.length; slots += graph.to.length) {
      ShortVector signs0 = ShortVector.zero(S), signs1 = signs0, signs2 = signs0;
      for (int slot = slots + first; slot < slots + end; slot++) {
        int at = 3 * slot;
        signs0 = signs0.lanewise(XOR, fromArray(S, beliefs, settled[at]));
        signs1 = signs1.lanewise(XOR, fromArray(S, beliefs, settled[at + 1]));
        signs2 = signs2.lanewise(XOR, fromArray(S, beliefs, settled[at + 2]));
      }
      if (signs0.or(signs1).or(signs2).reduceLanes(OR) < 0) {
        return false;
      }
    }
    return true;
  }

  /** Narrows whole vectors of values that fit 16 bits, and returns how many it did. */
  static int narrow(int[] in, short[] out) {
    int n = 0;
    for (; n <= in.length - LANES; n += LANES) {
      IntVector low = IntVector.fromArray(I, in, n),
          high = IntVector.fromArray(I, in, n + LANES / 2);
      low.and(0xffff)
          .or(high.lanewise(LSHL, 16))
          .reinterpretAsShorts()
          .rearrange(EVENS_FIRST)
          .intoArray(out, n);
    }
    return n;
  }
}
