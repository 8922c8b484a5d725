package io.coopsdr.cli.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The test's own ends of connections: ports {A} and {B} of 127.0.0.1, and a port for datagrams. */
final class Peers implements AutoCloseable {
  private static final int ZMTP_GREETING_BYTES = 64;

  private final List<ServerSocket> servers = new ArrayList<>();
  private final DatagramSocket datagrams = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private volatile CompletableFuture<String> heard = new CompletableFuture<>();
  private volatile String protocol = "";

  Peers() throws IOException {
    listen(1, 0);
    listen(1, 0);
  }

  /** Listens at 127.0.0.HOST. */
  private void listen(int host, int port) throws IOException {
    ServerSocket server =
        new ServerSocket(port, 8, InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) host}));
    servers.add(server);
    Thread thread = new Thread(() -> serve(server), "peer");
    thread.setDaemon(true);
    thread.start();
  }

  String fillIn(String setting) {
    return setting
        .replace("{A}", Integer.toString(servers.get(0).getLocalPort()))
        .replace("{B}", Integer.toString(servers.get(1).getLocalPort()))
        .replace("{UDP}", Integer.toString(datagrams.getLocalPort()));
  }

  /**
   * Where the next client of this back end connects and what it says. {A} of 127.0.0.2 answers too.
   */
  CompletableFuture<String> expect(String backend) throws IOException {
    if (servers.size() == 2) {
      listen(2, servers.get(0).getLocalPort());
    }
    protocol = backend;
    heard = new CompletableFuture<String>().orTimeout(30, TimeUnit.SECONDS);
    return heard;
  }

  private void serve(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        CompletableFuture<String> listener = heard;
        byte[] said = protocol.equals("rtl_tcp") ? rtlCommands(client) : zmtpReady(client);
        if (said.length > 0) {
          listener.complete(server.getLocalSocketAddress() + " " + HexFormat.of().formatHex(said));
        }
      } catch (IOException gone) {
        // A client that redials may leave at any point.
      }
    }
  }

  private static byte[] rtlCommands(Socket client) throws IOException {
    client.getOutputStream().write(Arrays.copyOf("RTL0".getBytes(ISO_8859_1), 12));
    return client.getInputStream().readAllBytes();
  }

  /** Greets as ZMTP 3.0 without security; the client's first command then names its socket type. */
  private static byte[] zmtpReady(Socket client) throws IOException {
    byte[] greeting = HexFormat.of().parseHex("ff00000000000000017f03004e554c4c");
    client.getOutputStream().write(Arrays.copyOf(greeting, ZMTP_GREETING_BYTES));
    InputStream in = client.getInputStream();
    in.skipNBytes(ZMTP_GREETING_BYTES + 1);
    return in.readNBytes(Math.max(0, in.read()));
  }

  /** Whether datagrams have come since the last call. */
  boolean gotDatagrams() throws IOException {
    datagrams.setSoTimeout(1);
    boolean any = false;
    try {
      while (true) {
        datagrams.receive(new DatagramPacket(new byte[1], 1));
        any = true;
      }
    } catch (SocketTimeoutException drained) {
      return any;
    }
  }

  @Override
  public void close() throws IOException {
    datagrams.close();
    for (ServerSocket server : servers) {
      server.close();
    }
  }
}
