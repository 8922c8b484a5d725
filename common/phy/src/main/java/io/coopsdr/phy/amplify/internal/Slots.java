package io.coopsdr.phy.amplify.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Where the copies of one frame lie, in the source's samples.
 *
 * @param frameSamples the length of the longest frame
 * @param answerSamples for each relay in turn, from the start of the frame to the start of its
 *     burst
 * @param guardSamples how far a copy may be from its place
 * @param clockRatio the listener's samples to one of the source's, given a copy's carrier offset
 */
public record Slots(
    int frameSamples, List<Long> answerSamples, long guardSamples, DoubleUnaryOperator clockRatio) {
  int relays() {
    return answerSamples.size();
  }

  /** From the start of the source's frame to the start of a sender's copy of it. */
  long delaySamples(int sender, double cfoCyclesPerSample) {
    return sender == Tags.SOURCE
        ? 0
        : Tags.LEAD_SAMPLES
            + Math.round(
                answerSamples.get(sender - 1) * clockRatio.applyAsDouble(cfoCyclesPerSample));
  }
}
