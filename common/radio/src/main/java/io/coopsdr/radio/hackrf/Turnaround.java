package io.coopsdr.radio.hackrf;

/**
 * How a relay with one radio changes between receiving and sending.
 *
 * @param switchSeconds the time allowed for stopping one stream and starting the other
 * @param jitterSeconds how late a burst may start before it is dropped instead
 */
public record Turnaround(Start start, double switchSeconds, double jitterSeconds) {
  /** What starts a burst. */
  public enum Start {
    /** The relay counts samples on the host's clock, and pads the burst with zeros. */
    UNWIRED,
    /** The same without padding, so that the trigger output rises with the first sample. */
    LEADER,
    /** The leader's edge. If none comes, the burst goes out unwired, a little late. */
    FOLLOWER
  }

  /**
   * The silence needed on each side of a relay's slot. Stopping the receiver throws away the
   * transfer that it was filling, so the frame before must have ended a whole transfer earlier.
   */
  public double guardSeconds(SignalPlan plan) {
    return plan.transferSeconds() + switchSeconds + 2 * jitterSeconds;
  }
}
