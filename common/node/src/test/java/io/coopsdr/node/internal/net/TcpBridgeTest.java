package io.coopsdr.node.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real sockets at both ends; the test's own thread is the link. */
@Timeout(120)
class TcpBridgeTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> said = new ArrayList<>();
  private final List<Socket> sockets = new ArrayList<>();
  private ServerSocket server;
  private TcpBridge source;
  private TcpBridge destination;

  private record Ends(Socket client, Socket served) {}

  @BeforeEach
  void start() throws IOException {
    server = new ServerSocket();
    server.setReceiveBufferSize(16_384);
    server.bind(new InetSocketAddress(LOOPBACK, 0), 200);
    source = TcpBridge.listeningAt(new InetSocketAddress(LOOPBACK, 0), said::add);
    said.clear();
    destination = newDestination();
  }

  private TcpBridge newDestination() throws IOException {
    return TcpBridge.connectingTo((InetSocketAddress) server.getLocalSocketAddress(), said::add);
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    source.close();
    destination.close();
    server.close();
    threads.shutdownNow();
  }

  private void turn() throws IOException, InterruptedException {
    source.serve();
    destination.serve();
    byte[] forward = source.poll();
    byte[] back = destination.poll();
    if (forward != null) {
      destination.deliver(forward);
    }
    if (back != null) {
      source.deliver(back);
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    } else if (forward == null && back == null) {
      LockSupport.parkNanos(100_000);
    }
  }

  private <T> T await(Future<T> result) throws Exception {
    while (!result.isDone()) {
      turn();
    }
    return result.get();
  }

  private <T> T await(Callable<T> task) throws Exception {
    return await(threads.submit(task));
  }

  private Socket client() throws IOException {
    Socket client = new Socket(LOOPBACK, source.port());
    sockets.add(client);
    return client;
  }

  private Ends connect() throws Exception {
    Ends ends = new Ends(client(), await(server::accept));
    sockets.add(ends.served());
    return ends;
  }

  private static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  private Future<?> sendAndShut(Socket socket, byte[] bytes) {
    return threads.submit(
        () -> {
          socket.getOutputStream().write(bytes);
          socket.shutdownOutput();
          return null;
        });
  }

  private static int open(TcpBridge bridge) {
    ObjectNode status = JsonLines.event("status");
    bridge.report(status);
    return status.path("tcp_open").asInt();
  }

  private void assertReset(Socket socket) {
    assertThatThrownBy(() -> await(socket.getInputStream()::readAllBytes))
        .isInstanceOf(ExecutionException.class)
        .hasCauseInstanceOf(SocketException.class);
  }

  @Test
  void severalConnectionsAnswerAfterAHalfClose() throws Exception {
    List<Ends> all = List.of(connect(), connect(), connect());
    int[] lengths = {0, 1, 700_000};
    for (int n = 0; n < 3; n++) {
      var unused = sendAndShut(all.get(n).client(), noise(lengths[n]));
    }
    for (int n = 0; n < 3; n++) {
      Ends ends = all.get(n);
      assertThat(await(ends.served().getInputStream()::readAllBytes)).isEqualTo(noise(lengths[n]));
      var unused = sendAndShut(ends.served(), noise(300_000 + n));
      assertThat(await(ends.client().getInputStream()::readAllBytes)).isEqualTo(noise(300_000 + n));
    }
    assertThat(open(source) + open(destination)).isZero();
  }

  @Test
  void aReaderThatStallsHoldsUpOnlyItsOwnWriter() throws Exception {
    Ends stalled = connect();
    byte[] bytes = noise(12_000_000);
    Future<?> writing = sendAndShut(stalled.client(), bytes);
    for (int idle = 0;
        idle < 200 || destination.bytesDelivered() < TcpConnection.WINDOW_BYTES;
        idle++) {
      idle = source.backlogBytes() > 0 ? 0 : idle;
      turn();
    }
    assertThat(writing).isNotDone();
    Ends other = connect();
    other.client().getOutputStream().write(7);
    assertThat(await(() -> other.served().getInputStream().read())).isEqualTo(7);
    assertThat(await(stalled.served().getInputStream()::readAllBytes)).isEqualTo(bytes);
  }

  @Test
  void aKeystrokeGoesBeforeTheDownloads() throws Exception {
    List<Ends> downloads = List.of(connect(), connect(), connect());
    Ends shell = connect();
    for (Ends download : downloads) {
      download.client().getOutputStream().write(new byte[10_000]);
    }
    while (source.backlogBytes() < 30_000) {
      source.serve();
    }
    for (int n = 0; n < 4; n++) {
      assertThat(source.poll()).hasSize(TcpMessage.HEADER_BYTES + TcpConnection.CHUNK_BYTES);
    }
    long before = source.backlogBytes();
    shell.client().getOutputStream().write(7);
    while (source.backlogBytes() == before) {
      source.serve();
    }
    assertThat(source.poll()).hasSize(TcpMessage.HEADER_BYTES + 1);
  }

  @Test
  void aResetArrivesAsOneAfterTheLastWords() throws Exception {
    Ends ends = connect();
    // A reset that comes before the bridge has seen its connection open counts as a refusal.
    ends.client().getOutputStream().write(7);
    assertThat(await(() -> ends.served().getInputStream().read())).isEqualTo(7);
    ends.served().setTcpNoDelay(true);
    ends.served().getOutputStream().write(noise(5000));
    ends.served().setSoLinger(true, 0);
    ends.served().close();
    assertThat(await(() -> ends.client().getInputStream().readNBytes(5000))).isEqualTo(noise(5000));
    assertReset(ends.client());
  }

  @Test
  void aClosedPortIsReportedAtBothEnds() throws Exception {
    server.close();
    assertReset(client());
    assertThat(said).hasSize(2);
    assertThat(said.get(0)).contains(":" + server.getLocalPort());
  }

  @Test
  void aRestartResetsOldConnectionsAndKeepsWaitingOnes() throws Exception {
    Ends old = connect();
    destination.close();
    destination = newDestination();
    Socket waiting = client();
    while (open(source) < 2) {
      source.serve();
    }
    source.peerRestarted();
    assertReset(old.client());
    assertReset(old.served());
    try (Socket served = await(server::accept)) {
      served.getOutputStream().write(7);
      assertThat(await(() -> waiting.getInputStream().read())).isEqualTo(7);
    }
  }

  @Test
  void clientsPastTheLimitWaitTheirTurn() throws Exception {
    Ends first = connect();
    for (int n = 1; n < TcpBridge.MAX_CONNECTIONS; n++) {
      connect();
    }
    Socket late = client();
    late.getOutputStream().write(7);
    turn();
    assertThat(open(source)).isEqualTo(TcpBridge.MAX_CONNECTIONS);
    first.client().close();
    first.served().close();
    try (Socket served = await(server::accept)) {
      assertThat(await(() -> served.getInputStream().read())).isEqualTo(7);
    }
  }

  @Test
  void aTakenPortIsNamed() {
    InetSocketAddress taken = (InetSocketAddress) server.getLocalSocketAddress();
    assertThatThrownBy(() -> TcpBridge.listeningAt(taken, said::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(":" + taken.getPort());
  }

  @Test
  void randomMessagesLeaveItWorking() throws Exception {
    Random random = new Random(1);
    for (int n = 0; n < 3000; n++) {
      byte[] message = new byte[random.nextInt(12)];
      random.nextBytes(message);
      if (message.length >= TcpMessage.HEADER_BYTES) {
        int kind = random.nextInt(n % 20 == 0 ? 8 : 7) - 1;
        ByteBuffer.wrap(message).put((byte) (kind == 0 && n % 10 > 0 ? 1 : kind)).putInt(n % 3);
      }
      destination.deliver(message);
      source.deliver(message);
      turn();
    }
    destination.peerRestarted();
    assertThat(open(destination)).isZero();
    client().getOutputStream().write(new byte[9]);
    while (destination.bytesDelivered() < 9) {
      turn();
    }
    assertThat(open(destination)).isEqualTo(1);
  }
}
