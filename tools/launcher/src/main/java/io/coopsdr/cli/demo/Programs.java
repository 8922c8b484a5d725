package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The programs of a link, as one queue of events. A program's own events come between its {@code
 * hello} and its {@code exit}. Closing ends those that are left.
 */
interface Programs extends Closeable {
  /** Starts a program, which may take over standard input or output, and returns its process id. */
  long start(String name, boolean takesInput, boolean takesOutput) throws IOException;

  /** The next event, or null if none comes within 100 ms. */
  @Nullable ObjectNode poll() throws InterruptedException;

  /** Gives a program an order: {@code configure}, {@code go} or {@code stop}. */
  void send(String name, ObjectNode line);

  void kill(String name);
}
