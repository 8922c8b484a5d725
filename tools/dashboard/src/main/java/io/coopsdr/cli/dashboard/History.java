package io.coopsdr.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayDeque;
import java.util.List;
import java.util.UUID;

/** The last minute's events, numbered so that a browser can ask for those that it lacks. */
final class History {
  static final int MAX_EVENTS = 4000;

  private static final double KEPT_SECONDS = 62;

  private final String run = UUID.randomUUID().toString();
  private final long originNanos = System.nanoTime();
  private final ArrayDeque<Entry> entries = new ArrayDeque<>();
  private final RecentFrames frames = new RecentFrames();
  private long count;

  private record Entry(long number, double seconds, String json) {}

  /** Takes an event. Frames are too many to keep, so the next status carries their summary. */
  synchronized void add(ObjectNode event) {
    String kind = event.path("event").asText();
    if (kind.equals("frame")) {
      frames.add(event);
    } else if (kind.equals("status") || kind.equals("message")) {
      double now = seconds();
      ObjectNode stamped = event.objectNode().put("t", now).setAll(event);
      if (event.has("frames_delivered")) {
        // An idle two-way link's frames hold no data, and so make no events.
        if (frames.isEmpty() && event.path("connected").asBoolean() && event.has("latest")) {
          frames.add(event.get("latest"));
        }
        frames.drainTo(stamped.putObject("recent"));
      }
      entries.add(new Entry(++count, now, stamped.toString()));
      while (entries.size() > MAX_EVENTS || entries.getFirst().seconds() < now - KEPT_SECONDS) {
        entries.removeFirst();
      }
    }
  }

  /** Adds the events after the one of this number, and what the next request needs. */
  ObjectNode addTo(ObjectNode state, long after) {
    List<Entry> kept;
    synchronized (this) {
      kept = List.copyOf(entries);
      state.put("run", run).put("t", seconds()).put("last", count);
    }
    ArrayNode events = state.putArray("events");
    kept.stream()
        .filter(entry -> entry.number() > after)
        .forEach(entry -> events.addRawValue(new RawValue(entry.json())));
    return state;
  }

  private double seconds() {
    return Math.rint((System.nanoTime() - originNanos) / 1e6) / 1e3;
  }
}
