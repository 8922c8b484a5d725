package io.coopsdr.node.internal.auth;

import java.util.BitSet;

/** The stamps that have been seen from one run of one sender. Stamps wrap at 2^64. */
final class ReplayWindow {
  /** How far a frame may be overtaken. One that is further behind counts as seen. */
  static final int SIZE = 1024;

  /** Runs start at random, so two of them are this close once in 2^31 pairs. */
  private static final long RUN_SPAN = 1L << 32;

  private final BitSet unseen = new BitSet(SIZE);
  private long highest;

  /** Starts with this stamp and all before it seen. */
  ReplayWindow(long first) {
    highest = first;
  }

  boolean isSameRun(long stamp) {
    return stamp - highest > -RUN_SPAN && stamp - highest < RUN_SPAN;
  }

  /** Marks a stamp of this run as seen, and tells whether it was new. */
  boolean admit(long stamp) {
    long ahead = stamp - highest;
    if (ahead > 0) {
      for (long back = Math.min(ahead, SIZE) - 1; back > 0; back--) {
        unseen.set(slot(stamp - back));
      }
      highest = stamp;
    } else if (ahead <= -SIZE || !unseen.get(slot(stamp))) {
      return false;
    }
    unseen.clear(slot(stamp));
    return true;
  }

  private static int slot(long stamp) {
    return (int) (stamp & (SIZE - 1));
  }
}
