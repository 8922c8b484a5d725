package io.coopsdr.node.telemetry;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A bounded queue with a thread that gives each event to the listeners. */
final class EventQueue {
  private static final int CAPACITY = 1024;
  private static final long PATIENCE_MILLIS = 60_000;
  private static final long DRAIN_MILLIS = 3000;

  private final BlockingQueue<ObjectNode> queue = new ArrayBlockingQueue<>(CAPACITY);
  private final List<Consumer<ObjectNode>> listeners = new CopyOnWriteArrayList<>();
  private final AtomicLong dropped = new AtomicLong();
  private final Thread thread = new Thread(this::deliver, "telemetry");
  private volatile boolean closing;

  EventQueue() {
    thread.setDaemon(true);
    thread.start();
  }

  private void deliver() {
    try {
      while (!closing || !queue.isEmpty()) {
        ObjectNode event = queue.take();
        if (!event.isEmpty()) {
          listeners.forEach(listener -> listener.accept(event));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void listen(Consumer<ObjectNode> listener) {
    listeners.add(listener);
  }

  void offer(ObjectNode event) {
    if (!queue.offer(event)) {
      dropped.incrementAndGet();
    }
  }

  void put(ObjectNode event) {
    try {
      if (!queue.offer(event, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
        dropped.incrementAndGet();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  long dropped() {
    return dropped.get();
  }

  void close() {
    closing = true;
    // An empty event wakes the thread; a full queue means that it is awake.
    queue.offer(JsonNodeFactory.instance.objectNode());
    try {
      thread.join(DRAIN_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
