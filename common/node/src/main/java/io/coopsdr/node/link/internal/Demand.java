package io.coopsdr.node.link.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The source's guess at what the destination will have to send, from news that is turns old. */
final class Demand {
  private static final int REMEMBERED_TURNS = 4;

  /** TCP pauses for a few turns after a loss, and then needs its slots at once. */
  private static final double INTERACTIVE_MEMORY = 0.85;

  private final double memory;
  private final Deque<Granted> granted = new ArrayDeque<>();
  private int heardTurn;
  private long backlogBytes;
  private long sentBytes;
  private long sentBeforeBytes;

  private record Granted(int turn, long bytes) {}

  Demand(boolean interactive) {
    memory = interactive ? INTERACTIVE_MEMORY : 0;
  }

  void granted(int turn, long bytes) {
    if (granted.size() == REMEMBERED_TURNS) {
      granted.removeFirst();
    }
    granted.add(new Granted(turn, bytes));
  }

  void heard(int turn, long backlog, List<Cargo.Chunk> chunks) {
    if (turn != heardTurn) {
      heardTurn = turn;
      sentBeforeBytes = Math.max(sentBytes, (long) (memory * sentBeforeBytes));
      sentBytes = 0;
    }
    backlogBytes = backlog;
    sentBytes += chunks.stream().mapToLong(chunk -> chunk.bytes().length).sum();
  }

  /** The backlog that the grants since will leave, or else what it has been sending. */
  long expectedBytes(double headroom) {
    long since =
        granted.stream().filter(g -> g.turn() - heardTurn > 0).mapToLong(Granted::bytes).sum();
    long lately = Math.max(sentBytes, sentBeforeBytes);
    return Math.max(
        backlogBytes - since, Math.round(headroom * lately) + Math.min(backlogBytes, lately));
  }
}
