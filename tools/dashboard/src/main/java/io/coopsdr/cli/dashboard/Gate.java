package io.coopsdr.cli.dashboard;

import static io.netty.handler.codec.http.HttpHeaderNames.AUTHORIZATION;
import static io.netty.handler.codec.http.HttpHeaderNames.COOKIE;
import static io.netty.handler.codec.http.HttpHeaderNames.HOST;
import static io.netty.handler.codec.http.HttpHeaderNames.ORIGIN;

import io.coopsdr.node.ServerAccess;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.cookie.CookieHeaderNames.SameSite;
import io.netty.handler.codec.http.cookie.DefaultCookie;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import io.netty.handler.codec.http.cookie.ServerCookieEncoder;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.UUID;

/** Decides who may use the dashboard. */
final class Gate {
  private static final String BEARER = "Bearer ";

  private final ServerAccess access;

  /** Cookies ignore ports, so each dashboard names its own, and none holds the token itself. */
  private final DefaultCookie pass =
      new DefaultCookie("coopsdr-" + UUID.randomUUID(), UUID.randomUUID().toString());

  Gate(ServerAccess access) {
    this.access = access;
    pass.setHttpOnly(true);
    pass.setSameSite(SameSite.Strict);
  }

  /**
   * Whether the request was meant for this server. Another site can point a name of its own at this
   * machine, so the only names accepted are {@code localhost} and the configured one.
   */
  boolean knowsHost(HttpHeaders headers) {
    List<String> hosts = headers.getAll(HOST);
    if (hosts.size() != 1) {
      return false;
    }
    String name = hosts.get(0).replaceFirst(":\\d{1,5}$", "");
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(name);
    return literal != null
        ? literal.isLoopbackAddress() || !access.isLoopback()
        : name.equalsIgnoreCase("localhost")
            || name.equalsIgnoreCase(access.address().getHostString());
  }

  /** Whether the request comes from the dashboard's own page, or from no page at all. */
  boolean knowsOrigin(HttpHeaders headers) {
    return headers.getAll(ORIGIN).stream()
        .allMatch(origin -> origin.equalsIgnoreCase("http://" + headers.get(HOST)));
  }

  /** Whether the token, if one is set, came in the address or a header, or did so earlier. */
  boolean admits(HttpHeaders headers, String tokenInAddress) {
    String authorization = headers.get(AUTHORIZATION, "");
    return access.admits(tokenInAddress)
        || (authorization.startsWith(BEARER)
            && access.admits(authorization.substring(BEARER.length())))
        || ServerCookieDecoder.STRICT.decode(headers.get(COOKIE, "")).stream()
            .anyMatch(c -> c.name().equals(pass.name()) && c.value().equals(pass.value()));
  }

  /** The Set-Cookie value that admits a browser from now on. */
  String passCookie() {
    return ServerCookieEncoder.STRICT.encode(pass);
  }
}
