package io.coopsdr.node.link.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.internal.net.Addresses;
import io.coopsdr.node.internal.net.MissingTun;
import io.coopsdr.node.internal.net.NetworkKeys;
import io.coopsdr.node.internal.net.TcpBridge;
import io.coopsdr.node.internal.net.TunPort;
import io.coopsdr.node.telemetry.Supervision;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** The network ports that a configuration gives an end, beside its transfer. */
public final class Ports {
  private Ports() {}

  /** Whether either end has one. The link then sends no test pattern, and runs until stopped. */
  public static boolean any(Config config) {
    return NetworkKeys.anySet(config);
  }

  /** Traffic that only the other end was given gets a port too, which refuses it and says why. */
  static List<PacketPort> open(NodeId end, Supervision supervision) throws IOException {
    Config config = supervision.config();
    NetworkKeys.checkKey(config, end);
    Consumer<String> say = supervision::say;
    Key<String> tun = NetworkKeys.tunOf(end);
    String device = config.find(tun).orElse(null);
    PacketPort ip = device == null ? new MissingTun(tun, say) : new TunPort(device, say);
    try {
      return List.of(ip, openTcp(config, end, say));
    } catch (IOException | RuntimeException e) {
      ip.close();
      throw e;
    }
  }

  private static PacketPort openTcp(Config config, NodeId end, Consumer<String> say)
      throws IOException {
    boolean isSource = end.equals(NodeId.SOURCE);
    InetSocketAddress address =
        config
            .find(isSource ? NetworkKeys.TCP_IN : NetworkKeys.TCP_OUT)
            .map(named -> Addresses.resolve(named, "TCP"))
            .orElse(null);
    return isSource && address != null
        ? TcpBridge.listeningAt(address, say)
        : TcpBridge.connectingTo(address, say);
  }
}
