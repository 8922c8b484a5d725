package io.coopsdr.emulator;

/**
 * Ties blocks to the wall clock. After the emulator itself was held up, it catches up at twice real
 * time at most: a sudden jump of the clock would make bursts late through no fault of the nodes.
 */
final class Pacer {
  /** A longer hold-up is not caught up but written off. */
  private static final long MAX_BACKLOG_NANOS = 1_000_000_000;

  private final double blockNanos;
  private long originNanos;
  private long blocks;
  private long earliestNanos;
  private long slippedNanos;

  Pacer(double blockNanos, long nowNanos) {
    this.blockNanos = blockNanos;
    originNanos = nowNanos;
    earliestNanos = nowNanos;
  }

  /** Counts one more block, and returns how long to wait before making it. */
  long nextDelayNanos(long nowNanos) {
    blocks++;
    long backlog = nowNanos - dueNanos();
    if (backlog > MAX_BACKLOG_NANOS) {
      originNanos += backlog;
      slippedNanos += backlog;
    }
    // The slack of one block makes up for timers that fire late.
    earliestNanos = Math.max(earliestNanos, nowNanos - (long) blockNanos) + (long) (blockNanos / 2);
    return Math.max(0, Math.max(dueNanos(), earliestNanos) - nowNanos);
  }

  /** How far the stream is behind the wall clock, with what was written off. */
  double behindSeconds(long nowNanos) {
    return (slippedNanos + Math.max(0, nowNanos - dueNanos())) / 1e9;
  }

  private long dueNanos() {
    return originNanos + (long) (blocks * blockNanos);
  }
}
