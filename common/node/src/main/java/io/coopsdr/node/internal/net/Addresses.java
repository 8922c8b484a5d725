package io.coopsdr.node.internal.net;

import io.coopsdr.node.config.Key;
import io.coopsdr.phy.BadInputException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code [HOST:]PORT} of a traffic key. A host is looked up only by the end that uses it. */
public final class Addresses {
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(?:(udp|tcp)://)?(?:(\\[[0-9a-f:.]+]|[\\w.-]*):)?(\\d{1,5})");

  private Addresses() {}

  /** A key whose name ends in its protocol, such as {@code source.udp}. */
  public static Key<InetSocketAddress> key(String name, String about) {
    String protocol = name.substring(name.indexOf('.') + 1);
    return Key.of(name, "", "PORT or HOST:PORT", text -> parse(text, protocol), about);
  }

  private static InetSocketAddress parse(String text, String protocol) {
    Matcher address = ADDRESS.matcher(text);
    if (!address.matches()
        || (address.group(1) != null && !address.group(1).equalsIgnoreCase(protocol))
        || Integer.parseInt(address.group(3)) > 65_535) {
      throw new BadInputException("write a port up to 65535, or HOST:PORT such as 127.0.0.1:5000");
    }
    String host = address.group(2);
    return InetSocketAddress.createUnresolved(
        host == null || host.isEmpty() ? "127.0.0.1" : host, Integer.parseInt(address.group(3)));
  }

  public static InetSocketAddress resolve(InetSocketAddress named, String protocol) {
    InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
    if (address.isUnresolved()) {
      throw new BadInputException(
          "unknown host '" + named.getHostString() + "'; check the " + protocol + " address");
    }
    return address;
  }
}
