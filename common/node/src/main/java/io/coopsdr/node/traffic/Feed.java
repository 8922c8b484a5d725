package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import java.io.IOException;
import java.util.OptionalLong;

/** The bodies of the frames that the source sends. It is asked once for each slot. */
public interface Feed extends AutoCloseable {
  LinkFrame.Type type();

  /** The next body, or no bytes when there is nothing to send now. It does not wait. */
  byte[] next() throws IOException;

  /** Whether the last body has been given. */
  default boolean isFinished() {
    return false;
  }

  /** How many bodies there will be, when that is known. */
  default OptionalLong plannedFrames() {
    return OptionalLong.empty();
  }

  /** The body of the frames that end the session, the same on every call. */
  default byte[] endBody() {
    return new byte[0];
  }

  /** Adds this feed's counters to a status event. */
  default void report(ObjectNode status) {}

  @Override
  default void close() throws IOException {}
}
