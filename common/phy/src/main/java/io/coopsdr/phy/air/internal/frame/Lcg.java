package io.coopsdr.phy.air.internal.frame;

/** The generator behind every pseudo-random table of the frame: x ← 1664525 x + 1013904223. */
final class Lcg {
  private int state;

  Lcg(int seed) {
    state = seed;
  }

  /** The top 16 bits of the next state, scaled to lie below {@code bound}. */
  int next(int bound) {
    state = 1664525 * state + 1013904223;
    return ((state >>> 16) * bound) >>> 16;
  }
}
