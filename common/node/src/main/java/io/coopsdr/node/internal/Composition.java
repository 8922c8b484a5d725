package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import java.util.List;

/**
 * Which parts a node has, and so what its radio must do. An end has a {@link SendingPart} if a
 * direction starts at it and a {@link ListeningPart} if one ends there; a relay does both.
 */
public record Composition(boolean sends, boolean listens) {
  public static Composition of(Config config, NodeId node) {
    List<Direction> directions = Direction.all(config);
    return new Composition(
        node.isRelay() || directions.stream().map(Direction::from).anyMatch(node::equals),
        node.isRelay() || directions.stream().map(Direction::to).anyMatch(node::equals));
  }

  public boolean doesBoth() {
    return sends && listens;
  }
}
