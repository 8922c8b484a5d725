package io.coopsdr.emulator;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.emulator.EmulatorRadio;
import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.Wire;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.channels.Channels;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** An emulator on a free loopback port, with real clients on threads of their own. */
final class Rig implements AutoCloseable {
  final List<String> said = new CopyOnWriteArrayList<>();

  private final List<AutoCloseable> opened = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private Supervision supervision;
  private final double sampleRateHz;
  private EmulatorServer server;

  /** What a test's node does with each block that is not empty; false ends it. */
  interface Behaviour {
    boolean onBlock(RxBlock block) throws Exception;
  }

  Rig(double sampleRateHz, String... assignments) throws IOException {
    this.sampleRateHz = sampleRateHz;
    Config config = Config.defaults().set("emulator.port=0", "link.sample_rate=" + sampleRateHz);
    startServer(config.set("schedule.warm_up=0.3").set(assignments));
  }

  private void startServer(Config config) throws IOException {
    supervision = new Supervision("emulator", config);
    supervision.listen(event -> said.add(event.path("text").asText()));
    server = new EmulatorServer(supervision);
  }

  int port() {
    return server.port();
  }

  void stopServer() {
    server.close();
    supervision.close();
  }

  void startServerAgain() throws IOException {
    startServer(supervision.config().set("emulator.port=" + port()));
  }

  Radio radio(String node) throws IOException {
    return radio(node, "", sampleRateHz);
  }

  Radio radio(String node, String token, double rateHz) throws IOException {
    Radio radio =
        new EmulatorRadio(
            new EmulatorRadio.Settings(
                "127.0.0.1",
                port(),
                token,
                node,
                rateHz,
                node.equals("source"),
                new Radio.Timing(0, 0)));
    opened.add(radio);
    return radio;
  }

  /** A bare connection that has greeted the emulator as a node. */
  Socket socket(String node) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port());
    opened.add(socket);
    Channels.newChannel(socket.getOutputStream())
        .write(Wire.encode(new Message.Hello(node, "", sampleRateHz, false))[0]);
    return socket;
  }

  <T> Future<T> inBackground(Callable<T> task) {
    return threads.submit(task);
  }

  /** Keeps a node listening until the rig is closed. */
  void idle(String node) throws IOException {
    var unused = start(radio(node), block -> true);
  }

  Future<Radio> start(Radio radio, Behaviour behaviour) {
    return inBackground(() -> run(radio, behaviour));
  }

  static Radio run(Radio radio, Behaviour behaviour) throws Exception {
    RxBlock block = new RxBlock(3000);
    boolean more = true;
    while (more && radio.receive(block)) {
      more = block.count() == 0 || behaviour.onBlock(block);
    }
    return radio;
  }

  /** Returns once the emulator has said this; the test's timeout bounds the wait. */
  void awaitSaying(String text) throws InterruptedException {
    while (said.stream().noneMatch(line -> line.contains(text))) {
      Thread.sleep(5);
    }
  }

  @Override
  @SuppressWarnings("InterruptedExceptionSwallowed")
  public void close() throws Exception {
    for (AutoCloseable client : opened) {
      client.close();
    }
    stopServer();
    threads.shutdownNow();
  }
}
