package io.coopsdr.radio.hackrf;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;

/**
 * How long a transmitter takes from being asked to its first sample, which depends on the firmware
 * and on USB. It is the least of the latest few, since a busy host only ever adds to it.
 */
final class StartDelay {
  private static final int KEPT = 8;

  private final Deque<Long> latest = new ArrayDeque<>();
  private volatile long least;

  void add(long samples) {
    if (latest.size() == KEPT) {
      latest.removeFirst();
    }
    latest.addLast(Math.max(0, samples));
    // One alone may be a mishap, and would make the next burst early by as much.
    least = latest.size() > 1 ? Collections.min(latest) : 0;
  }

  /** In device samples; 0 until it has been measured. */
  long samples() {
    return least;
  }
}
