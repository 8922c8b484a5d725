package io.coopsdr.node;

import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A node of the link, named {@code source}, {@code relay1} to {@code relay8} or {@code
 * destination}.
 *
 * @param index 0 for the source, a relay's id, or 9 for the destination
 */
public record NodeId(int index) {
  public static final int MAX_RELAYS = 8;
  public static final NodeId SOURCE = new NodeId(0);
  public static final NodeId DESTINATION = new NodeId(MAX_RELAYS + 1);

  public NodeId {
    if (index < 0 || index > MAX_RELAYS + 1) {
      throw new IllegalArgumentException("there is no node " + index);
    }
  }

  /** The relay of this id, counted from 1. */
  public static NodeId relay(int id) {
    if (id < 1 || id > MAX_RELAYS) {
      throw new BadInputException("a relay's id is 1 to " + MAX_RELAYS + ", not " + id);
    }
    return new NodeId(id);
  }

  /** The source, the relays and the destination, in that order. */
  public static List<NodeId> all(int relays) {
    List<NodeId> nodes = new ArrayList<>();
    for (int index = 0; index <= relays; index++) {
      nodes.add(new NodeId(index));
    }
    nodes.add(DESTINATION);
    return List.copyOf(nodes);
  }

  /** The node of this name, in any letter case. */
  public static Optional<NodeId> named(String name) {
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    return all(MAX_RELAYS).stream().filter(node -> node.name().equals(wanted)).findFirst();
  }

  /** The node that a user named on the command line. */
  public static NodeId parse(String name) {
    return named(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown node '"
                        + name
                        + "'; use destination, source, or relay1 to relay"
                        + MAX_RELAYS));
  }

  public boolean isRelay() {
    return index >= 1 && index <= MAX_RELAYS;
  }

  public String name() {
    return isRelay() ? "relay" + index : index == 0 ? "source" : "destination";
  }

  @Override
  public String toString() {
    return name();
  }
}
