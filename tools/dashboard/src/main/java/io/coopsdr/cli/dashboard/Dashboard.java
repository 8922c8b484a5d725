package io.coopsdr.cli.dashboard;

import io.coopsdr.node.ServerAccess;
import io.coopsdr.node.TcpServer;
import io.coopsdr.node.telemetry.DashboardKeys;
import io.coopsdr.node.telemetry.RunningLink;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;

/**
 * The dashboard's web server. Browsers ask for what they have not seen yet, and nothing is pushed
 * or queued for them, so a slow or absent one costs the link nothing.
 */
public final class Dashboard implements AutoCloseable {
  /** The {@code servedBy} of a dashboard that sees and steers every program. */
  public static final String DEMO = "demo";

  private static final int MAX_BODY_BYTES = 1024;
  private static final int IDLE_SECONDS = 30;

  private final TcpServer server;
  private final String address;

  /**
   * Starts to serve.
   *
   * @param servedBy {@link #DEMO}, {@code emulator} or a node's name
   */
  public Dashboard(RunningLink link, String servedBy) throws IOException {
    ServerAccess access =
        new ServerAccess(
            link.config(), DashboardKeys.HOST, DashboardKeys.PORT, DashboardKeys.TOKEN);
    History history = new History();
    link.listen(history::add);
    Controls controls = new Controls(link, servedBy);
    Gate gate = new Gate(access);
    server = new TcpServer();
    int port =
        server.listen(
            access,
            channel ->
                channel
                    .pipeline()
                    .addLast(
                        new ReadTimeoutHandler(IDLE_SECONDS),
                        new HttpServerCodec(),
                        new HttpServerKeepAliveHandler(),
                        new HttpObjectAggregator(MAX_BODY_BYTES),
                        new Routes(gate, history, controls)));
    InetSocketAddress bound = access.address();
    String host = bound.getAddress().isAnyLocalAddress() ? "localhost" : bound.getHostString();
    address =
        "http://"
            + NetUtil.toSocketAddressString(host, port)
            + (access.admits("") ? "/" : "/?token=YOUR_TOKEN");
  }

  /** What to open in a browser. It does not give the token away. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    server.close();
  }
}
