package io.coopsdr.lab.codes;

import java.util.BitSet;
import java.util.PriorityQueue;

/** The least Hamming weight of any code word of a rate-1/M convolutional code. */
final class FreeDistance {
  private FreeDistance() {}

  /** Dijkstra's algorithm, from the branch that leaves state 0 back to state 0. */
  static int of(int[] polynomials, int memory) {
    int stateMask = (1 << memory) - 1;
    BitSet settled = new BitSet();
    PriorityQueue<Long> paths = new PriorityQueue<>();
    paths.add(((long) weight(polynomials, 1) << 32) | (1 & stateMask));
    while (true) {
      long path = paths.remove();
      int state = (int) path;
      long distance = path >>> 32;
      if (state == 0) {
        return (int) distance;
      }
      if (!settled.get(state)) {
        settled.set(state);
        for (int window = 2 * state; window <= 2 * state + 1; window++) {
          paths.add(((distance + weight(polynomials, window)) << 32) | (window & stateMask));
        }
      }
    }
  }

  private static int weight(int[] polynomials, int window) {
    int weight = 0;
    for (int polynomial : polynomials) {
      weight += Integer.bitCount(polynomial & window) & 1;
    }
    return weight;
  }
}
