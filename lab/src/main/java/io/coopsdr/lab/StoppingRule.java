package io.coopsdr.lab;

import io.coopsdr.phy.BadInputException;

/**
 * When one SNR is done: after the first chunk that brings the frames in error to {@code minErrors},
 * or at exactly {@code maxFrames}.
 *
 * @param minErrors zero sets no target, so that all {@code maxFrames} run
 */
public record StoppingRule(long minErrors, long maxFrames) {
  /** The most frames at one SNR, which keeps the counts within 64 bits. */
  public static final long MAX_FRAMES = 10_000_000_000_000L;

  public StoppingRule {
    if (minErrors < 0) {
      throw new BadInputException(
          "--min-errors is " + minErrors + "; use 1 or more, or 0 to run all --max-frames");
    }
    if (maxFrames < 1 || maxFrames > MAX_FRAMES) {
      throw new BadInputException("--max-frames is " + maxFrames + "; use 1 to 1e13");
    }
  }

  /** From 0 to 1, which it reaches when the rule is met. */
  double progress(Tally tally) {
    return Math.min(
        1,
        Math.max(
            (double) tally.frames() / maxFrames, (double) tally.frameErrors() / errorTarget()));
  }

  boolean isMetBy(Tally tally) {
    return tally.frames() >= maxFrames || tally.frameErrors() >= errorTarget();
  }

  /** Whether a run under this rule passes through every state that one under {@code other} does. */
  boolean goesAsFarAs(StoppingRule other) {
    return maxFrames >= other.maxFrames && errorTarget() >= other.errorTarget();
  }

  private long errorTarget() {
    return minErrors == 0 ? Long.MAX_VALUE : minErrors;
  }
}
