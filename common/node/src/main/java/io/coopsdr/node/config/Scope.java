package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import java.util.ArrayList;
import java.util.List;

/**
 * Whom a key can be set for. A qualifier between the section and the name narrows a setting, as in
 * {@code radio.relay2.backend} or {@code channel.source-relays.snr}; the narrowest one wins.
 */
enum Scope {
  SHARED,
  NODE,
  LINK;

  /** The qualifiers that cover a node, narrowest first. */
  static List<String> covering(NodeId node) {
    return node.isRelay() ? List.of(node.name(), "relays") : List.of(node.name());
  }

  /**
   * The qualifiers that cover a link, narrowest first. A link of the return direction is like its
   * forward twin, but for what is set for itself.
   */
  static List<String> covering(NodeId from, NodeId to, Config config) {
    List<String> pairs = pairs(covering(from), covering(to));
    boolean returns = from.equals(NodeId.DESTINATION) || to.equals(NodeId.SOURCE);
    if (returns && !from.equals(to) && config.get(LinkKeys.TWO_WAY)) {
      pairs.addAll(pairs(covering(to), covering(from)));
    }
    return pairs;
  }

  /** Every qualifier that a key of this scope takes. */
  List<String> qualifiers() {
    List<String> nodes = new ArrayList<>(List.of("relays"));
    NodeId.all(NodeId.MAX_RELAYS).forEach(node -> nodes.add(node.name()));
    return switch (this) {
      case SHARED -> List.of();
      case NODE -> nodes;
      case LINK -> pairs(nodes, nodes);
    };
  }

  private static List<String> pairs(List<String> senders, List<String> receivers) {
    List<String> pairs = new ArrayList<>();
    for (String from : senders) {
      for (String to : receivers) {
        pairs.add(from + "-" + to);
      }
    }
    return pairs;
  }
}
