package io.coopsdr.cli.experiment;

import io.coopsdr.lab.ErrorRate;
import org.jspecify.annotations.Nullable;

/**
 * How long a sweep's point runs. A point grows by whole runs, each of a length fixed beforehand, so
 * that every one repeats from its configuration.
 *
 * @param minErrors the lost frames that are enough; zero asks for all {@code maxFrames}
 */
record Effort(long minErrors, long maxFrames) {
  /** Starting and ending a run costs about as much as this many frames. */
  private static final long SHORTEST_RUN = 100;

  /**
   * The frames of the point's next run, or 0 when it is done.
   *
   * @param lower the same curve's point at the next lower SNR, which hints at this one's rate
   */
  long nextFrames(long sent, long lost, @Nullable Run lower) {
    if (sent >= maxFrames || (minErrors > 0 && lost >= minErrors)) {
      return 0;
    } else if (minErrors == 0) {
      return maxFrames - sent;
    }
    // A standard deviation to spare makes a further run the exception.
    double aim = minErrors + Math.sqrt((double) minErrors);
    double total;
    if (sent > 0) {
      total = sent * Math.min(10, aim / Math.max(1, lost));
    } else {
      total =
          2
              * aim
              * (lower == null
                  ? 1
                  : lower.framesSent() / Math.max(1.0, (double) lower.framesLost()));
    }
    total = Math.max(total, (double) (sent + SHORTEST_RUN));
    return (total + SHORTEST_RUN > maxFrames ? maxFrames : (long) total) - sent;
  }

  /** Whether a point's rate is surely so low that one at a higher SNR would not get its errors. */
  boolean endsCurve(Run point) {
    double high = point.counts().frameErrorRate().map(ErrorRate::high).orElse(1.0);
    return minErrors > 0
        && high <= (double) minErrors / maxFrames
        && point.framesLost() < minErrors;
  }
}
