package io.coopsdr.node.internal.net;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.Program;
import io.coopsdr.node.link.internal.PacketPort;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of the TCP connections that share the link, which must deliver its messages whole and in
 * order. The source accepts them and the destination makes them. It never waits, and has no thread.
 */
public final class TcpBridge implements PacketPort {
  /** Further clients wait in the listener's backlog. */
  static final int MAX_CONNECTIONS = 64;

  private final Selector selector = Selector.open();
  private final @Nullable InetSocketAddress target;
  private final Consumer<String> say;
  private @Nullable ServerSocketChannel listener;

  /** The one that has waited longest for a turn comes first, so a quiet one goes at once. */
  private final Map<Integer, TcpConnection> connections = new LinkedHashMap<>();

  private final Queue<TcpMessage> farewells = new ArrayDeque<>();

  /** At random, so that what is still under way for an earlier run meets no connection. */
  private int nextId = ThreadLocalRandom.current().nextInt();

  private long opened;
  private long broken;
  private long bytesDelivered;

  private TcpBridge(@Nullable InetSocketAddress target, Consumer<String> say) throws IOException {
    this.target = target;
    this.say = say;
  }

  /** The destination's end. Without a target it refuses every connection. */
  public static TcpBridge connectingTo(@Nullable InetSocketAddress target, Consumer<String> say)
      throws IOException {
    return new TcpBridge(target, say);
  }

  /** The source's end. */
  public static TcpBridge listeningAt(InetSocketAddress address, Consumer<String> say)
      throws IOException {
    TcpBridge bridge = new TcpBridge(null, say);
    ServerSocketChannel listener = ServerSocketChannel.open();
    bridge.listener = listener;
    try {
      listener.setOption(StandardSocketOptions.SO_RCVBUF, TcpConnection.READ_AHEAD_BYTES);
      listener.bind(address, 4 * MAX_CONNECTIONS).configureBlocking(false);
      listener.register(bridge.selector, SelectionKey.OP_ACCEPT);
    } catch (IOException e) {
      bridge.close();
      throw new BadInputException(
          "cannot listen for TCP at %s: %s; choose another address"
              .formatted(describe(address), Program.describe(e)),
          e);
    }
    say.accept("accepting TCP connections at " + address.getHostString() + ":" + bridge.port());
    return bridge;
  }

  private static String describe(InetSocketAddress address) {
    return address.getHostString() + ":" + address.getPort();
  }

  /** The port that it listens at, or -1. */
  int port() {
    return listener == null ? -1 : listener.socket().getLocalPort();
  }

  @Override
  public Kind kind() {
    return Kind.TCP;
  }

  @Override
  public void serve() throws IOException {
    if (listener == null && connections.isEmpty() && selector.keys().isEmpty()) {
      return;
    }
    connections.values().forEach(TcpConnection::prepare);
    selector.selectNow();
    for (SelectionKey key : selector.selectedKeys()) {
      if (key.attachment() instanceof TcpConnection connection) {
        serve(connection);
      } else {
        acceptClients((ServerSocketChannel) key.channel());
      }
    }
    selector.selectedKeys().clear();
  }

  private void serve(TcpConnection connection) {
    try {
      connection.serve();
      closeIfDone(connection);
    } catch (IOException e) {
      drop(connection);
      refuse(connection.id(), Program.describe(e));
    }
  }

  private void acceptClients(ServerSocketChannel listener) throws IOException {
    while (connections.size() + farewells.size() < MAX_CONNECTIONS) {
      SocketChannel socket = listener.accept();
      if (socket == null) {
        return;
      }
      try {
        add(new TcpConnection(nextId++, socket, selector, false));
      } catch (IOException goneAlready) {
        socket.close();
      }
    }
  }

  private void add(TcpConnection connection) {
    connections.put(connection.id(), connection);
    opened++;
  }

  @Override
  public byte @Nullable [] poll() {
    if (!farewells.isEmpty()) {
      return farewells.remove().toBytes();
    }
    TcpConnection turn =
        connections.values().stream().filter(c -> c.backlogBytes() > 0).findFirst().orElse(null);
    if (turn == null) {
      return null;
    }
    TcpMessage message = turn.next();
    if (message.kind() == TcpMessage.Kind.RESET) {
      drop(turn);
    } else {
      connections.remove(turn.id());
      connections.put(turn.id(), turn);
      closeIfDone(turn);
    }
    return message.toBytes();
  }

  @Override
  public long backlogBytes() {
    return (long) farewells.size() * TcpMessage.HEADER_BYTES
        + connections.values().stream().mapToInt(TcpConnection::backlogBytes).sum();
  }

  @Override
  public void deliver(byte[] bytes) throws IOException {
    TcpMessage message = TcpMessage.parse(bytes);
    if (message == null) {
      return;
    }
    TcpConnection connection = connections.get(message.connection());
    if (connection == null) {
      // Anything else was under way when its connection ended here.
      if (message.kind() == TcpMessage.Kind.OPEN) {
        connect(message.connection());
      }
      return;
    }
    bytesDelivered += message.kind() == TcpMessage.Kind.DATA ? message.body().remaining() : 0;
    switch (message.kind()) {
      case OPEN -> reset(connection);
      case RESET -> {
        connection.flush();
        drop(connection);
      }
      case REFUSED -> {
        say.accept("the destination could not make a TCP connection; check its --tcp-out");
        drop(connection);
      }
      default -> {
        try {
          connection.accept(message);
        } catch (IOException e) {
          reset(connection);
        }
      }
    }
  }

  @Override
  public long bytesDelivered() {
    return bytesDelivered;
  }

  private void connect(int id) throws IOException {
    // Connections that the source has finished with may still be writing here.
    if (target == null || connections.size() >= 2 * MAX_CONNECTIONS) {
      refuse(id, target == null ? "no --tcp-out is given" : "too many are open");
      return;
    }
    SocketChannel socket = SocketChannel.open();
    try {
      socket.setOption(StandardSocketOptions.SO_RCVBUF, TcpConnection.READ_AHEAD_BYTES);
      TcpConnection connection = new TcpConnection(id, socket, selector, true);
      socket.connect(target);
      add(connection);
    } catch (IOException e) {
      socket.close();
      refuse(id, Program.describe(e));
    }
  }

  private void refuse(int id, String reason) {
    String where = target == null ? "" : " to " + describe(target);
    say.accept("cannot make a TCP connection" + where + ": " + reason);
    farewells.add(TcpMessage.of(TcpMessage.Kind.REFUSED, id));
  }

  /** The other end has lost its sockets. Clients of which it never heard may still go on. */
  @Override
  public void peerRestarted() {
    List.copyOf(connections.values()).stream()
        .filter(TcpConnection::isAnnounced)
        .forEach(this::reset);
  }

  private void closeIfDone(TcpConnection connection) {
    if (connection.isDone()) {
      connections.remove(connection.id());
      connection.close();
    }
  }

  private void reset(TcpConnection connection) {
    drop(connection);
    if (connection.isAnnounced()) {
      farewells.add(TcpMessage.of(TcpMessage.Kind.RESET, connection.id()));
    }
  }

  private void drop(TcpConnection connection) {
    connections.remove(connection.id());
    connection.close();
    broken++;
  }

  @Override
  public void report(ObjectNode status) {
    if (listener == null && target == null) {
      return;
    } else if (listener != null) {
      status.put("tcp_port", port());
    }
    status.put("tcp_connections", opened).put("tcp_open", connections.size());
    status.put("tcp_reset", broken);
  }

  @Override
  public void close() throws IOException {
    connections.values().forEach(TcpConnection::close);
    try (selector) {
      if (listener != null) {
        listener.close();
      }
    }
  }
}
