package io.coopsdr.node.link.internal;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A set of positions in a stream, kept as half-open ranges that do not touch. */
final class Ranges {
  private final TreeMap<Long, Long> endsByStart = new TreeMap<>();

  record Range(long start, long end) {}

  void add(long start, long end) {
    if (start >= end) {
      return;
    }
    long from = start;
    long to = end;
    for (var near = endsByStart.floorEntry(to);
        near != null && near.getValue() >= from;
        near = endsByStart.floorEntry(to)) {
      from = Math.min(from, near.getKey());
      to = Math.max(to, near.getValue());
      endsByStart.remove(near.getKey());
    }
    endsByStart.put(from, to);
  }

  void removeBefore(long position) {
    for (Range first = first(); first != null && first.start() < position; first = first()) {
      endsByStart.remove(first.start());
      add(position, first.end());
    }
  }

  @Nullable Range first() {
    var first = endsByStart.firstEntry();
    return first == null ? null : new Range(first.getKey(), first.getValue());
  }

  boolean contains(long position) {
    var below = endsByStart.floorEntry(position);
    return below != null && position < below.getValue();
  }

  /** The next position at which {@link #contains} changes. */
  long edgeAfter(long position) {
    var below = endsByStart.floorEntry(position);
    if (below != null && position < below.getValue()) {
      return below.getValue();
    }
    Long next = endsByStart.higherKey(position);
    return next == null ? Long.MAX_VALUE : next;
  }

  long size() {
    return endsByStart.entrySet().stream().mapToLong(r -> r.getValue() - r.getKey()).sum();
  }
}
