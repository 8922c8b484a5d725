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

  static int stateBits(Encoder encoder, int lags) {
    return encoder.bits() * (encoder.memory() + lags);
  }

  boolean isExact(Encoder encoder, int lags) {
    double states = Math.pow(2, stateBits(encoder, lags));
    return states <= maxStates && states * (1 << encoder.bits()) <= 16.0 * maxStates;
  }

  /**
   * About the memory of a {@link FrameLink} and its search; refuses a trellis that none can take.
   */
  double bytes(Encoder encoder, int lags, int inputs) {
    int stateBits = stateBits(encoder, lags);
    if (stateBits + encoder.bits() > MAX_WINDOW_BITS) {
      throw new BadInputException(
          "the trellis would have 2^%d branches, past the limit of 2^%d; use a shorter code, fewer"
                  .formatted(stateBits + encoder.bits(), MAX_WINDOW_BITS)
              + " taps, a smaller delay or a smaller constellation");
    }
    int steps = inputs + encoder.memory() + lags;
    int dimensions = encoder.dimensions();
    double rows = (double) steps * (dimensions + 5);
    double words;
    if (isExact(encoder, lags)) {
      int states = 1 << stateBits;
      double branches = states << encoder.bits();
      double labels =
          Math.pow(2, encoder.bits() * Math.min(encoder.relays(), encoder.memory() + 1));
      int pitch = (lags + 1) * dimensions;
      rows +=
          steps * dimensions
              + SequenceDetector.metricRows(steps, states)
              + branches
              + labels * pitch;
      words = (branches + labels * dimensions) * pitch;
    } else {
      words = (double) survivors * (steps + (2 << encoder.bits()));
    }
    return Float.BYTES * (rows * LaneKernels.LANES + words);
  }

  FrameSearch newSearch(LaneKernels kernels, Encoder encoder, int lags, int inputs) {
    return isExact(encoder, lags)
        ? new FullSearch(kernels, encoder, lags, inputs)
        : new SurvivorSearch(encoder, lags, inputs, survivors);
  }
}
