package io.coopsdr.emulator;

import io.coopsdr.node.Program;
import io.coopsdr.node.ServerAccess;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/**
 * The emulator's TCP server, on a thread of its own. It takes its settings and their changes from a
 * {@link Supervision}, and reports there: a {@code listening} event, then {@code status} events.
 */
public final class EmulatorServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 64;
  private static final int SEND_BUFFER_BYTES = 1 << 20;

  /** What a node may lag by, beyond the sockets' buffers, before it loses samples. */
  private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(4 << 20, 6 << 20);

  private final Supervision supervision;
  private final EventLoopGroup loop;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final Hub hub;
  private final int port;

  /** Starts to listen. */
  public EmulatorServer(Supervision supervision) throws IOException {
    this.supervision = supervision;
    ServerAccess access =
        new ServerAccess(
            supervision.config(), EmulatorKeys.HOST, EmulatorKeys.PORT, EmulatorKeys.TOKEN);
    Scene scene = Scene.of(supervision.config());
    if (scene.nodes().isEmpty()) {
      throw new BadInputException("no node uses the emulator; set radio.backend = \"emulator\"");
    }
    loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    hub = new Hub(supervision, scene, access, loop.next(), ended);
    port = bind(access.address());
    supervision.emitSurely(Reports.scene(supervision.event("listening").put("port", port), scene));
    hub.open();
    supervision.onChange(config -> hub.configure(Scene.of(config)));
    supervision.onStop(() -> ended.complete(true));
  }

  private int bind(InetSocketAddress address) throws IOException {
    ChannelGroup connections = new DefaultChannelGroup(loop.next());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
            .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, BACKLOG)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    if (connections.size() < MAX_CONNECTIONS) {
                      connections.add(channel);
                      channel.pipeline().addLast(new Session(hub, channel));
                    } else {
                      var unused = channel.close();
                    }
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      shutDown();
      throw new IOException(
          "cannot listen on %s:%d (%s); stop the other emulator, or change emulator.host or .port"
              .formatted(
                  address.getHostString(), address.getPort(), Program.describe(bound.cause())));
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  public int port() {
    return port;
  }

  /** Waits until the supervision asks for a stop, or the server is closed or fails. */
  public void await() throws IOException {
    try {
      ended.join();
    } catch (CompletionException e) {
      throw new IOException("the emulator failed: " + e.getCause(), e);
    }
  }

  /** Ends every connection, and reports the last counts. */
  @Override
  public synchronized void close() {
    ended.complete(true);
    if (!loop.isShuttingDown()) {
      shutDown();
      supervision.emitSurely(hub.status());
    }
  }

  private void shutDown() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
