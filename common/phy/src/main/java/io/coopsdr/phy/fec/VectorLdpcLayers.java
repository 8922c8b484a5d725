package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.LdpcLayers.MAX_MESSAGE;
import static io.coopsdr.phy.fec.LdpcLayers.OFFSET;
import static jdk.incubator.vector.ShortVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link LdpcLayers}, with a layer's checks in the lanes. */
final class VectorLdpcLayers {
  private static final VectorSpecies<Short> S = ShortVector.SPECIES_PREFERRED;
  static final int LANES = S.length();

  private VectorLdpcLayers() {}

  static void update(LdpcGraph graph, int first, int end, short[] beliefs, short[] messages) {
    for (int row = 0; row < graph.width; row += LANES) {
      updateRows(graph, first, end, row, beliefs, messages);
    }
  }

  private static void updateRows(
      LdpcGraph graph, int first, int end, int row, short[] beliefs, short[] messages) {
    int[] from = graph.from, to = graph.to;
    int width = graph.width, again = row + graph.blockSize;
    ShortVector least = ShortVector.broadcast(S, MAX_MESSAGE), second = least;
    ShortVector signs = ShortVector.zero(S);
    for (int block = first, at = first * width + row; block < end; block++, at += width) {
      ShortVector q = fromArray(S, beliefs, from[block] + row).sub(fromArray(S, messages, at));
      ShortVector size = q.abs();
      second = second.min(least.max(size));
      least = least.min(size);
      signs = signs.lanewise(XOR, q);
    }
    ShortVector lowered = least.sub(OFFSET);
    ShortVector toOthers = lowered.max((short) 0), both = lowered.add(second);
    for (int block = first, at = first * width + row; block < end; block++, at += width) {
      ShortVector q = fromArray(S, beliefs, from[block] + row).sub(fromArray(S, messages, at));
      ShortVector sign = q.lanewise(XOR, signs).lanewise(ASHR, 15);
      ShortVector message = both.sub(q.abs()).max(toOthers).lanewise(XOR, sign).sub(sign);
      message.intoArray(messages, at);
      ShortVector belief = q.add(message);
      belief.intoArray(beliefs, to[block] + row);
      belief.intoArray(beliefs, to[block] + again);
    }
  }

  static boolean holds(LdpcGraph graph, int first, int end, short[] beliefs) {
    for (int row = 0; row < graph.width; row += LANES) {
      ShortVector signs = ShortVector.zero(S);
      for (int block = first; block < end; block++) {
        signs = signs.lanewise(XOR, fromArray(S, beliefs, graph.settled[block] + row));
      }
      if (signs.reduceLanes(OR) < 0) {
        return false;
      }
    }
    return true;
  }
}
