package io.coopsdr.node.link.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import java.io.IOException;
import java.util.List;

/** The network ports that a configuration gives an end, beside its transfer. */
public final class Ports {
  private Ports() {}

  /** Whether either end has one. The link then sends no test pattern, and runs until stopped. */
  public static boolean any(Config config) {
    return false;
  }

  static List<PacketPort> open(NodeId end, Supervision supervision) throws IOException {
    return List.of();
  }
}
