package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import java.util.List;
import java.util.stream.IntStream;

/** A way that frames take: {@code from} broadcasts, the relays answer, and {@code to} listens. */
public record Direction(NodeId from, List<NodeId> relays, NodeId to) {
  /** From the source to the destination. */
  public static Direction forward(Config config) {
    List<NodeId> relays =
        IntStream.rangeClosed(1, config.get(LinkKeys.RELAYS)).mapToObj(NodeId::relay).toList();
    return new Direction(NodeId.SOURCE, relays, NodeId.DESTINATION);
  }

  /** Every direction in which this link carries frames. */
  public static List<Direction> all(Config config) {
    Direction forward = forward(config);
    return config.get(LinkKeys.TWO_WAY)
        ? List.of(forward, new Direction(forward.to(), forward.relays(), forward.from()))
        : List.of(forward);
  }
}
