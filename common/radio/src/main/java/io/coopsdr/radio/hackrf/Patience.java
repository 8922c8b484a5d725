package io.coopsdr.radio.hackrf;

/**
 * A timeout that runs only while this process does. After a pause of the whole process, a plain one
 * would blame the radio before the threads that serve it had had their turn.
 */
final class Patience {
  /** How long to wait between two calls of {@link #isExhausted}, at most. */
  static final long SLICE_NANOS = 100_000_000;

  private long leftNanos;
  private long lastNanos = System.nanoTime();

  Patience(long nanos) {
    leftNanos = nanos;
  }

  boolean isExhausted() {
    long now = System.nanoTime();
    leftNanos -= Math.min(now - lastNanos, 2 * SLICE_NANOS);
    lastNanos = now;
    return leftNanos <= 0;
  }
}
