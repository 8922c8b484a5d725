package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One kind of traffic at one end of a two-way link. The link takes its packets to the same kind of
 * port at the other end, each whole, once and in order, until either end restarts. The node's one
 * thread makes every call, so none may wait.
 */
public interface PacketPort extends AutoCloseable {
  int MAX_PACKET_BYTES = 66_000;

  /** What a port carries. The order gives the number on the air, so new kinds go last. */
  enum Kind {
    /** A file, a pipe, datagrams or the test pattern. */
    TRANSFER,
    IP,
    TCP
  }

  Kind kind();

  /** Does the port's own input and output. The link calls it for each block, also in an outage. */
  default void serve() throws IOException {}

  /** The next packet, or null. The link asks only while it fills a frame. */
  byte @Nullable [] poll() throws IOException;

  /** About how many bytes {@link #poll} could give now; the air time is planned by it. */
  long backlogBytes();

  /** Takes a packet from the other end. */
  void deliver(byte[] packet) throws IOException;

  /** While this is false the link holds back the packets of every port, and slows the sender. */
  default boolean hasRoom() {
    return true;
  }

  /** The other end has lost its state, and what was under way in either direction is gone. */
  default void peerRestarted() throws IOException {}

  /** The user's bytes that have come out of this port, which the goodput counts. */
  long bytesDelivered();

  /** Adds the port's counters to a status or summary event. */
  default void report(ObjectNode status) {}

  @Override
  default void close() throws IOException {}
}
