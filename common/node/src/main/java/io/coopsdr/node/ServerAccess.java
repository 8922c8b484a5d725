package io.coopsdr.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;

/** Where a server listens and whom it admits. Any address but loopback needs a token. */
public final class ServerAccess {
  private final InetSocketAddress address;
  private final String token;
  private final String addressKeys;

  public ServerAccess(Config config, Key<String> host, Key<Integer> port, Key<String> token) {
    this.address = new InetSocketAddress(config.get(host), config.get(port));
    this.token = config.find(token).orElse("");
    addressKeys = port + " or " + host;
    if (address.isUnresolved()) {
      throw new BadInputException(
          "unknown host '"
              + config.get(host)
              + "'; set "
              + host
              + " to an address of this machine");
    }
    if (!isLoopback() && this.token.isEmpty()) {
      throw new BadInputException(
          "%s = %s can be reached from other machines; set %s to a secret, or use 127.0.0.1"
              .formatted(host, config.get(host), token));
    }
  }

  public InetSocketAddress address() {
    return address;
  }

  IOException cannotListen(Throwable cause) {
    return new IOException(
        "cannot listen on %s:%d (%s); stop the program that uses that port, or change %s"
            .formatted(
                address.getHostString(), address.getPort(), Program.describe(cause), addressKeys));
  }

  public boolean isLoopback() {
    return address.getAddress().isLoopbackAddress();
  }

  /** Whether a client with this token may enter. The time taken tells nothing of the secret. */
  public boolean admits(String presented) {
    return token.isEmpty()
        || MessageDigest.isEqual(presented.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
