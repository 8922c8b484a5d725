package io.coopsdr.node.internal.net;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.Backend;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.BadInputException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The keys that tie a two-way link to a computer's network, and the rules for doing so. */
public final class NetworkKeys {
  public static final Key<String> SOURCE_TUN = tun("source.tun");
  public static final Key<String> DESTINATION_TUN = tun("destination.tun");
  public static final Key<InetSocketAddress> TCP_IN =
      Addresses.key("source.tcp", "Where to accept TCP connections. A port alone means loopback.");
  public static final Key<InetSocketAddress> TCP_OUT =
      Addresses.key("destination.tcp", "Where they come out. A port alone means loopback.");

  private static final List<Key<?>> ALL = List.of(SOURCE_TUN, TCP_IN, DESTINATION_TUN, TCP_OUT);

  /** Any other back end, a plugin's too, is taken to be on the air. */
  private static final Set<String> OFF_THE_AIR = Set.of("emulator", "recording");

  private NetworkKeys() {}

  private static Key<String> tun(String name) {
    return Key.of(
        name,
        "",
        "a device name",
        NetworkKeys::parseDeviceName,
        "The Linux TUN device whose IP packets cross a two-way link. It is made if missing.");
  }

  private static String parseDeviceName(String text) {
    if (!text.matches("\\w[\\w.-]{0,14}")) {
      throw new BadInputException("name a device with up to 15 letters and digits, such as coop0");
    }
    return text;
  }

  public static Key<String> tunOf(NodeId end) {
    return end.equals(NodeId.SOURCE) ? SOURCE_TUN : DESTINATION_TUN;
  }

  public static boolean anySet(Config config) {
    return setAmong(ALL, config).findAny().isPresent();
  }

  private static Stream<Key<?>> setAmong(List<Key<?>> keys, Config config) {
    return keys.stream().filter(key -> config.find(key).isPresent());
  }

  /** Refuses what no node could run. A relay may share the file, so the key is not asked for. */
  public static void check(Config config) {
    Key<?> set = setAmong(ALL, config).findFirst().orElse(null);
    if (set != null && !config.get(LinkKeys.TWO_WAY)) {
      throw new BadInputException(
          set + " needs a way back; pass --two-way, or set " + LinkKeys.TWO_WAY);
    } else if (config.find(TCP_OUT).filter(address -> address.getPort() == 0).isPresent()) {
      throw new BadInputException(TCP_OUT + " needs the server's port, which cannot be 0");
    }
  }

  /** Refuses to let the air into this end's network without a key. */
  public static void checkKey(Config config, NodeId end) {
    List<Key<?>> own = List.of(tunOf(end), end.equals(NodeId.SOURCE) ? TCP_IN : TCP_OUT);
    Key<?> set = setAmong(own, config).findFirst().orElse(null);
    if (set == null || config.find(LinkKeys.KEY).isPresent()) {
      return;
    }
    for (Backend backend : Radios.backends()) {
      if (!OFF_THE_AIR.contains(backend.name())
          && !Radios.nodesOn(config, backend.name()).isEmpty()) {
        throw new BadInputException(
            ("%s on a real radio (%s) would let anyone in range into this computer's network; make"
                    + " a link.key with 'openssl rand -hex 16 > link.key' and give both ends"
                    + " --key-file link.key")
                .formatted(set, backend.name()));
      }
    }
  }

  /** Refuses ends that do not fit each other, for a program that runs both on one machine. */
  public static void checkBothEnds(Config config) {
    if (config.find(TCP_IN).isPresent() != config.find(TCP_OUT).isPresent()) {
      throw new BadInputException("TCP needs a way in and a way out; pass --tcp-in and --tcp-out");
    } else if (config.find(SOURCE_TUN).isPresent() != config.find(DESTINATION_TUN).isPresent()) {
      throw new BadInputException(
          "IP needs a device at each end; set " + SOURCE_TUN + " and " + DESTINATION_TUN);
    } else if (config.find(SOURCE_TUN).isPresent()
        && config.find(SOURCE_TUN).equals(config.find(DESTINATION_TUN))) {
      throw new BadInputException(
          SOURCE_TUN + " and " + DESTINATION_TUN + " name the same device; give each its own");
    } else if (config.find(TCP_IN).isPresent() && isLoop(config)) {
      throw new BadInputException(
          "--tcp-out leads back into --tcp-in; give --tcp-out the server's port, and --tcp-in a"
              + " free one");
    }
    checkKey(config, NodeId.SOURCE);
    checkKey(config, NodeId.DESTINATION);
  }

  private static boolean isLoop(Config config) {
    InetSocketAddress in = Addresses.resolve(config.get(TCP_IN), "TCP");
    InetSocketAddress out = Addresses.resolve(config.get(TCP_OUT), "TCP");
    return in.equals(out)
        || (in.getPort() == out.getPort()
            && in.getAddress().isAnyLocalAddress()
            && out.getAddress().isLoopbackAddress());
  }
}
