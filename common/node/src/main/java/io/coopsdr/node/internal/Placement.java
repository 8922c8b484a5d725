package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the emulated nodes stand. Either all of them have a position, or none. */
public final class Placement {
  public static final Key<Position> POSITION =
      Key.of(
              "node.position",
              "",
              "x, y in metres",
              Position::parse,
              "Where the node stands. Positions set each link's SNR by its length, and open the"
                  + " direct link.")
          .perNode()
          .idleIf(RelayKeys.SWITCHED_OFF);

  private Placement() {}

  /** The link's nodes that have a position, from the source to the destination. */
  public static Map<NodeId, Position> of(Config config) {
    Map<NodeId, Position> placed = new LinkedHashMap<>();
    for (NodeId node : NodeId.all(config.get(LinkKeys.RELAYS))) {
      config.find(POSITION, node).ifPresent(position -> placed.put(node, position));
    }
    return placed;
  }

  /** The length of a link between two nodes that both have a position. */
  public static Optional<Double> metres(Config config, NodeId from, NodeId to) {
    return from.equals(to)
        ? Optional.empty()
        : config
            .find(POSITION, from)
            .flatMap(start -> config.find(POSITION, to).map(start::metresTo));
  }

  /** Refuses a map with a node missing, or with a hop of no length. */
  public static void check(Config config) {
    Map<NodeId, Position> placed = of(config);
    if (placed.isEmpty()) {
      return;
    }
    List<NodeId> nodes = Radios.nodesOn(config, "emulator");
    for (NodeId node : nodes) {
      Position own = placed.get(node);
      if (own == null) {
        throw new BadInputException(
            "%s has a position but %s has none; set %s%s"
                .formatted(
                    placed.keySet().iterator().next(),
                    node,
                    POSITION.nameFor(node.name()),
                    node.isRelay() ? ", or lower link.relays" : ""));
      }
      for (NodeId other : nodes.subList(0, nodes.indexOf(node))) {
        if (own.equals(placed.get(other)) && !(node.isRelay() && other.isRelay())) {
          throw new BadInputException(
              "%s and %s are both at %s, and the path-loss law needs a distance; move one of them"
                  .formatted(other, node, own));
        }
      }
    }
  }
}
