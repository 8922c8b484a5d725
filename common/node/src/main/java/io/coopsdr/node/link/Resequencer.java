package io.coopsdr.node.link;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives out one session's frames in order and each once. A frame that follows a hole is held for a
 * while, since a relayed copy of the missing one may still be on its way.
 */
public final class Resequencer {
  private static final int MAX_HELD_FRAMES = 4096;

  private final TreeMap<Long, Held> held = new TreeMap<>();
  private long next;

  private record Held(LinkFrame frame, long dueSample) {}

  /**
   * @param firstSequence the lowest sequence number that may still come
   */
  public Resequencer(int firstSequence) {
    next = Integer.toUnsignedLong(firstSequence);
  }

  /**
   * Takes a frame, and tells whether it is new.
   *
   * @param dueSample when to stop waiting for the frames before it
   */
  public boolean add(LinkFrame frame, long dueSample) {
    int ahead = frame.sequence() - (int) next;
    return ahead >= 0 && held.putIfAbsent(next + ahead, new Held(frame, dueSample)) == null;
  }

  /** Whether the frame with these low 16 bits of sequence number was taken or given up. */
  public boolean isSettled(int airSequence) {
    short ahead = (short) (airSequence - next);
    return ahead < 0 || held.containsKey(next + ahead);
  }

  /** The next frame that is ready at this time, or null. */
  public @Nullable LinkFrame poll(long nowSample) {
    Map.Entry<Long, Held> first = held.firstEntry();
    if (first == null
        || (first.getKey() > next
            && first.getValue().dueSample() > nowSample
            && held.size() < MAX_HELD_FRAMES)) {
      return null;
    }
    held.pollFirstEntry();
    next = first.getKey() + 1;
    return first.getValue().frame();
  }
}
