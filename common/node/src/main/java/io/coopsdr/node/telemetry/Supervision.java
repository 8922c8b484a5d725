package io.coopsdr.node.telemetry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One program's tie to the outside: its events go out, and changes and the order to stop come in.
 * Under the demo they travel on a loopback connection, which leaves standard input and output free
 * for traffic. The program stops when that connection ends, so it cannot outlive even a killed
 * demo.
 */
public final class Supervision implements RunningLink, AutoCloseable {
  private static final long STOP_GRACE_SECONDS = 5;

  private final String name;
  private final EventQueue events = new EventQueue();
  private final List<Consumer<Config>> changeListeners = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Boolean> go = new CompletableFuture<>();
  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private boolean underDemo;
  private volatile Config config;

  /** For a program that runs inside another, which steers it through this object alone. */
  public Supervision(String name, Config config) {
    this.name = name;
    this.config = config;
  }

  /** For a program of the demo, which {@link #obey}s its orders and leaves the summing up to it. */
  public static Supervision underDemo(String name, Config config) {
    Supervision supervision = new Supervision(name, config);
    supervision.underDemo = true;
    return supervision;
  }

  /**
   * For a program that is a process of its own. Ctrl-C stops it and waits for {@link #close}.
   *
   * @param own the checked configuration from the command line; the demo's replaces it
   * @param json whether to print the events on standard output
   */
  public static Supervision open(String name, Supplier<Config> own, boolean json)
      throws IOException {
    String supervisor = System.getenv(JsonLines.SUPERVISOR_VARIABLE);
    Supervision supervision =
        supervisor == null ? new Supervision(name, own.get()) : join(name, supervisor);
    if (json) {
      supervision.listen(System.out::println);
    }
    if (supervisor == null) {
      supervision.listen(Supervision::printMessage);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(supervision::stopAndWait));
    return supervision;
  }

  private static void printMessage(ObjectNode event) {
    if (event.path("event").asText().equals("message")) {
      System.err.println(event.path("node").asText() + ": " + event.path("text").asText());
    }
  }

  private static Supervision join(String name, String supervisor) throws IOException {
    String[] portAndSecret = supervisor.split(":", 2);
    JsonLines demo =
        new JsonLines(
            new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(portAndSecret[0])));
    demo.write(JsonLines.event("hello").put("node", name).put("secret", portAndSecret[1]));
    ObjectNode first = demo.read();
    if (first == null || !first.has("values")) {
      throw new IOException("the demo that started this program has ended");
    }
    Supervision supervision = underDemo(name, JsonLines.configOf(first));
    supervision.listen(demo::write);
    Thread reader = new Thread(() -> supervision.follow(demo), "supervision");
    reader.setDaemon(true);
    reader.start();
    return supervision;
  }

  /** Carries out an order of the demo: {@code configure}, {@code go} or {@code stop}. */
  public void obey(ObjectNode order) {
    switch (order.path("event").asText()) {
      case "configure" -> apply(JsonLines.configOf(order));
      case "go" -> go.complete(true);
      default -> stop();
    }
  }

  private void follow(JsonLines demo) {
    try {
      for (ObjectNode line = demo.read(); line != null; line = demo.read()) {
        obey(line);
      }
    } finally {
      if (!stopAndWait()) {
        // Unlike a halt, this removes an unfinished output file.
        System.exit(Program.FAILED);
      }
    }
  }

  private boolean stopAndWait() {
    var unused = CompletableFuture.runAsync(this::stop);
    return closed.completeOnTimeout(false, STOP_GRACE_SECONDS, TimeUnit.SECONDS).join();
  }

  @Override
  public Config config() {
    return config;
  }

  @Override
  public void listen(Consumer<ObjectNode> listener) {
    events.listen(listener);
  }

  @Override
  public synchronized void change(String... assignments) {
    apply(config.setWhileRunning(assignments));
  }

  private synchronized void apply(Config changed) {
    config = changed;
    changeListeners.forEach(listener -> listener.accept(changed));
  }

  /** Calls {@code listener} with the new settings after each change, on the changer's thread. */
  public void onChange(Consumer<Config> listener) {
    changeListeners.add(listener);
  }

  /** A new event of this program, to fill and {@link #emit}. */
  public ObjectNode event(String kind) {
    return JsonLines.event(kind).put("node", name);
  }

  /** Hands an event over without waiting. When the listeners lag, it is dropped and counted. */
  public void emit(ObjectNode event) {
    events.offer(event);
  }

  /** Hands over an event that must not be lost, waiting for room if need be. */
  public void emitSurely(ObjectNode event) {
    events.put(event);
  }

  public long eventsDropped() {
    return events.dropped();
  }

  /** Tells the user what happened, without waiting for the terminal. */
  public void say(String text) {
    emit(event("message").put("text", text));
  }

  /** Tells the user the outcome, unless the demo is there to sum up. */
  public void conclude(String text) {
    if (!underDemo) {
      say(text);
    }
  }

  /** Under the demo, waits for the word to open the radio. */
  public void awaitGo() {
    if (underDemo) {
      go.join();
    }
  }

  /** Asks the program to finish. */
  public void stop() {
    go.complete(false);
    stop.complete(true);
  }

  public boolean isStopping() {
    return stop.isDone();
  }

  /** Runs {@code action} when the program is asked to finish, or now if it has been. */
  public void onStop(Runnable action) {
    var unused = stop.thenRun(action);
  }

  /** Delivers the events that are still queued. */
  @Override
  public void close() {
    events.close();
    closed.complete(true);
  }
}
