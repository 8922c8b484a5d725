package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.BadInputException;

/**
 * When the simulator gives up exact detection.
 *
 * @param maxStates the largest trellis that is searched whole, if it has at most 16 branches for
 *     each of these states
 * @param survivors the paths that the search of a larger trellis keeps
 */
record SearchLimits(int maxStates, int survivors) {
  private static final int MAX_WINDOW_BITS = 62;
  private static final long MAX_BYTES = 64L << 20;

  static int stateBits(Encoder encoder, int lags) {
    return encoder.bits() * (encoder.memory() + lags);
  }

  boolean isExact(Encoder encoder, int lags) {
    double states = Math.pow(2, stateBits(encoder, lags));
    return states <= maxStates && states * (1 << encoder.bits()) <= 16.0 * maxStates;
  }

  FrameSearch newSearch(LaneKernels kernels, Encoder encoder, int lags, int inputs) {
    int stateBits = stateBits(encoder, lags);
    if (stateBits + encoder.bits() > MAX_WINDOW_BITS) {
      throw new BadInputException(
          "the trellis would have 2^%d branches, past the limit of 2^%d; use a shorter code, fewer"
                  .formatted(stateBits + encoder.bits(), MAX_WINDOW_BITS)
              + " taps, a smaller delay or a smaller constellation");
    }
    int steps = inputs + encoder.memory() + lags;
    if (isExact(encoder, lags)) {
      requireRoom(2 * Math.sqrt(steps) * (1 << stateBits) * LaneKernels.LANES, "max-states");
      return new FullSearch(kernels, encoder, lags, inputs);
    }
    requireRoom((double) steps * survivors, "survivors");
    return new SurvivorSearch(encoder, lags, inputs, survivors);
  }

  private static void requireRoom(double words, String option) {
    if (4 * words > MAX_BYTES) {
      throw new BadInputException(
          "the search would need over 64 MB a thread; lower frame-bits or " + option);
    }
  }
}
