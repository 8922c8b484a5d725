package io.coopsdr.node.link.internal;

import java.io.IOException;

/** The port of a file, a pipe, datagrams or the test pattern, which may come to an end. */
public interface Transfer extends PacketPort {
  @Override
  default Kind kind() {
    return Kind.TRANSFER;
  }

  /** Whether all of it has arrived, as far as this end knows. */
  boolean isComplete();

  /** Whether a file or a pipe is under way, so that a long silence is a failure. */
  boolean isUnderWay();

  /** The other end has been silent for too long. */
  void giveUp() throws IOException;

  /** The node is stopping; throws an exception that says what is missing if anything is. */
  void finish() throws IOException;
}
