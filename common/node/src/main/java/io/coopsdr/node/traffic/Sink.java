package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import java.io.IOException;

/** Takes one session's frames, in order and with holes, and gives the user what they carry. */
public interface Sink extends AutoCloseable {
  /** Takes a frame of the session's traffic, or its end. A malformed body is ignored. */
  void accept(LinkFrame frame) throws IOException;

  /** The user's bytes that have been delivered. */
  long bytesDelivered();

  /** Whether everything that the source had to send has been delivered. */
  default boolean isComplete() {
    return false;
  }

  /** Ends the session, and throws an exception that says what is missing if anything is. */
  default void finish() throws IOException {}

  /** Whether a new session may take over the output after this one has broken off. */
  default boolean canStartOver() {
    return true;
  }

  /** Adds this sink's counters to a status event. */
  default void report(ObjectNode status) {}

  @Override
  default void close() throws IOException {}
}
