package io.coopsdr.emulator;

import io.coopsdr.node.ServerAccess;
import io.coopsdr.node.TcpServer;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * The emulator's TCP server, on a thread of its own. It takes its settings and their changes from a
 * {@link Supervision}, and reports there: a {@code listening} event, then {@code status} events.
 */
public final class EmulatorServer implements AutoCloseable {
  private static final int SEND_BUFFER_BYTES = 1 << 20;

  /** What a node may lag by, beyond the sockets' buffers, before it loses samples. */
  private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(4 << 20, 6 << 20);

  private final Supervision supervision;
  private final TcpServer server;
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
    server = new TcpServer();
    hub = new Hub(supervision, scene, access, server.loop(), ended);
    port = server.listen(access, this::accept);
    supervision.emitSurely(Reports.scene(supervision.event("listening").put("port", port), scene));
    Replay.describe(supervision.config()).forEach(supervision::say);
    hub.open();
    supervision.onChange(config -> hub.configure(Scene.of(config)));
    supervision.onStop(() -> ended.complete(true));
  }

  private void accept(SocketChannel channel) {
    channel.config().setTcpNoDelay(true).setKeepAlive(true);
    channel.config().setSendBufferSize(SEND_BUFFER_BYTES).setWriteBufferWaterMark(BACKLOG);
    channel.pipeline().addLast(new Session(hub, channel));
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
    if (!server.loop().isShutdown()) {
      server.close();
      supervision.emitSurely(hub.status());
    }
  }
}
