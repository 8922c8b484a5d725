package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where a key may act: on the whole link, at one node, or on the path from one node to another. */
public final class Site {
  private final Config config;
  private final List<NodeId> nodes;
  private final Set<NodeId> running;

  Site(Config config, List<NodeId> nodes, Set<NodeId> running) {
    this.config = config;
    this.nodes = nodes;
    this.running = running;
  }

  public Config config() {
    return config;
  }

  /**
   * None for a shared key, one for a key per node, and the sender and receiver for one per link.
   */
  public List<NodeId> nodes() {
    return nodes;
  }

  /** The node of a key per node. */
  public NodeId node() {
    return nodes.get(0);
  }

  /** Another site of the same link: a node, or a sender and a receiver. */
  public Site at(NodeId... nodes) {
    return new Site(config, List.of(nodes), running);
  }

  /**
   * Whether this command runs the node. If not, the node's own command line may yet give it an
   * input or an output that this configuration lacks.
   */
  public boolean runs(NodeId node) {
    return running.contains(node);
  }

  /** The value that a key has here. */
  public <T> Optional<T> find(Key<T> key) {
    return config.lookUp(key, qualifiers());
  }

  /** The setting that decides a key here, such as "channel.source-relays.fading is none". */
  public String quote(Key<?> key) {
    String name = winner(key);
    String text = config.given().getOrDefault(name, key.defaultText());
    return name
        + " is "
        + (text.isEmpty() ? "unset" : key.kind() == Key.Kind.SECRET ? "set" : text);
  }

  /** The narrowest of a key's names that is given for this site. */
  String winner(Key<?> key) {
    return config.winner(key, qualifiers());
  }

  /** The qualifiers that cover this site, narrowest first. */
  List<String> qualifiers() {
    return switch (nodes.size()) {
      case 0 -> List.of();
      case 1 -> Scope.covering(nodes.get(0));
      default -> Scope.covering(nodes.get(0), nodes.get(1), config);
    };
  }
}
