package io.coopsdr.phy.air;

import java.util.ArrayList;
import java.util.List;

/** A frame whose header is known and that has not been reported yet. */
final class OpenFrame {
  /** Room after a burst for its taps, its drift and a detector's margin. */
  private static final int TAIL_SAMPLES = 320;

  final Header header;
  final BurstLayout layout;
  final List<Burst> bursts = new ArrayList<>();
  final byte[] payload;

  /** How many of the bursts the last attempt, or the last cancellation, took in. */
  int burstsHandled;

  boolean crcOk;

  /** Whether something has changed since the last attempt: a new copy, or less interference. */
  boolean worthTrying;

  /** Whether the stream under the frame has been searched again for a relay that it hid. */
  boolean searchedAgain;

  OpenFrame(Header header, BurstLayout layout) {
    this.header = header;
    this.layout = layout;
    payload = new byte[header.payloadBytes()];
  }

  void add(Burst burst) {
    bursts.add(burst);
    worthTrying = true;
  }

  boolean has(int relayId) {
    return bursts.stream().anyMatch(burst -> burst.relayId == relayId);
  }

  long start() {
    long start = Long.MAX_VALUE;
    for (int n = 0; n < bursts.size(); n++) {
      start = Math.min(start, bursts.get(n).start());
    }
    return start;
  }

  long end() {
    long end = Long.MIN_VALUE;
    for (int n = 0; n < bursts.size(); n++) {
      end = Math.max(end, bursts.get(n).start() + layout.samples());
    }
    return end;
  }

  /**
   * Whether the search has passed all of the frame's bursts, so that any that overlap are known.
   */
  boolean isWhole(long searchedTo) {
    return searchedTo >= end() + TAIL_SAMPLES;
  }

  /** Whether any burst of another frame shares more than the edge of a block with one of these. */
  boolean overlaps(OpenFrame other) {
    for (Burst mine : bursts) {
      for (Burst theirs : other.bursts) {
        long from = Math.max(mine.start(), theirs.start());
        long to =
            Math.min(mine.start() + layout.samples(), theirs.start() + other.layout.samples());
        if (to - from > BurstLayout.PILOT_SAMPLES && !other.equals(this)) {
          return true;
        }
      }
    }
    return false;
  }
}
