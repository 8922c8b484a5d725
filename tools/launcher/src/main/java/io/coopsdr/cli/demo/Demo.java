package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.demo.internal.DemoSettings;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.internal.ShutdownHook;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Runs a whole link, each program in a process or on a thread of its own. Its listeners get every
 * program's events, then a last one: the {@code summary} of node {@code demo}.
 */
public final class Demo implements RunningLink {
  public static final String NAME = "demo";
  static final String EMULATOR = "emulator";
  static final String SOURCE = NodeId.SOURCE.name();
  static final String DESTINATION = NodeId.DESTINATION.name();

  static final long STOP_SECONDS = 7;

  /** After the programs are killed, the time for switching their radios off. */
  private static final long SWITCH_OFF_SECONDS = 5;

  private final Programs children;
  private final List<Consumer<ObjectNode>> listeners = new CopyOnWriteArrayList<>();
  private final Set<String> running = new LinkedHashSet<>();
  private final Set<String> greeted = new HashSet<>();
  private final Set<String> released = new HashSet<>();
  private final Set<String> warmingUp = new HashSet<>();
  private final Map<String, ObjectNode> latest = new HashMap<>();
  private final Exits exits = new Exits();
  private final long startNanos = System.nanoTime();
  private volatile Config config;
  private volatile boolean interrupted;
  private boolean portKnown;

  private boolean stopping;
  private long killNanos;

  private Demo(Config config, Programs children) {
    this.config = config;
    this.children = children;
  }

  /**
   * Runs the link to its end, or until Ctrl-C, and returns the summary.
   *
   * @param attach is given the link before its first event, to listen to it and to change it
   * @throws IOException if the run failed; the listeners have had the summary by then
   */
  public static ObjectNode run(Config given, Consumer<RunningLink> attach) throws IOException {
    Config config = DemoSettings.resolve(given);
    return run(config, new Children(config), attach);
  }

  /**
   * As {@link #run}, with the same programs on threads of this process. They share the compiled
   * code with each other and with later runs, and so start sooner.
   */
  public static ObjectNode runOnThreads(Config given, Consumer<RunningLink> attach)
      throws IOException {
    Config config = DemoSettings.resolve(given);
    return run(config, new ProgramThreads(config), attach);
  }

  /** Whether the emulator is the only radio of every node. */
  public static boolean isEmulated(Config config) {
    return Radios.allOn(config, EMULATOR);
  }

  /** The settings with which a configuration would run; a bad one is refused. */
  public static Config resolve(Config given) {
    return DemoSettings.resolve(given);
  }

  private static ObjectNode run(Config config, Programs programs, Consumer<RunningLink> attach)
      throws IOException {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    try (Programs children = programs) {
      Demo demo = new Demo(config, children);
      ShutdownHook hook =
          new ShutdownHook(
              "demo shutdown",
              () -> {
                demo.interrupted = true;
                over.completeOnTimeout(false, STOP_SECONDS + SWITCH_OFF_SECONDS, TimeUnit.SECONDS)
                    .join();
              });
      hook.add();
      try {
        // The programs start up while the watchers do; their events wait in the queue.
        ObjectNode started = demo.launch();
        attach.accept(demo);
        demo.publish(started);
        return demo.supervise();
      } finally {
        hook.remove();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the demo was interrupted");
    } finally {
      over.complete(true);
    }
  }

  private ObjectNode supervise() throws IOException, InterruptedException {
    while (!running.isEmpty()) {
      ObjectNode event = children.poll();
      if (interrupted) {
        stop();
      }
      if (event != null) {
        handle(event);
      }
      if (stopping && System.nanoTime() - killNanos > 0) {
        running.forEach(children::kill);
      }
    }
    ObjectNode summary =
        Summary.of(config, latest, (System.nanoTime() - startNanos) / 1e9, interrupted);
    String error = exits.error(interrupted);
    publish(error.isEmpty() ? summary : summary.put("error", error));
    if (error.isEmpty()) {
      return summary;
    } else if (exits.isRefusal()) {
      throw new BadInputException(error);
    }
    throw new IOException(error);
  }

  private ObjectNode launch() throws IOException {
    portKnown = Radios.nodesOn(config, EMULATOR).isEmpty();
    if (!portKnown) {
      running.add(EMULATOR);
    }
    NodeId.all(config.get(LinkKeys.RELAYS)).forEach(node -> running.add(node.name()));
    warmingUp.addAll(running);
    warmingUp.removeAll(List.of(EMULATOR, SOURCE));
    ObjectNode started = JsonLines.event("started").put("node", NAME);
    ObjectNode pids = started.putObject("pids");
    for (String name : running) {
      boolean input = name.equals(SOURCE) && Traffic.readsStandardInput(config);
      boolean output = name.equals(DESTINATION) && Traffic.writesStandardOutput(config);
      pids.put(name, children.start(name, input, output));
    }
    return started;
  }

  private void handle(ObjectNode event) {
    String name = event.path("node").asText();
    switch (event.path("event").asText()) {
      case "hello" -> greet(name);
      case "listening" -> announce(event.path("port").asInt());
      case "ready" -> warmingUp.remove(name);
      case "status", "summary" -> latest.put(name, event);
      case "exit" -> exited(name, event);
      default -> {}
    }
    release();
    // Every end mark was lost if the destination listens on past the source's last sample.
    if (name.equals(DESTINATION)
        && exits.contains(SOURCE)
        && event.path("event").asText().equals("status")
        && secondsHeard(DESTINATION) >= secondsHeard(SOURCE)) {
      stop();
    }
    if (!stopping || !event.path("event").asText().equals("message")) {
      publish(event);
    }
  }

  private double secondsHeard(String name) {
    ObjectNode status = latest.getOrDefault(name, JsonLines.event("status"));
    return status.path("seconds").asDouble()
        + status.path("samples_lost").asLong() / config.get(LinkKeys.SAMPLE_RATE);
  }

  private synchronized void greet(String name) {
    greeted.add(name);
    if (stopping) {
      children.kill(name);
    } else {
      configure(name);
    }
  }

  private synchronized void announce(int port) {
    portKnown = true;
    config = config.with(EmulatorKeys.PORT, port);
    greeted.stream().filter(name -> !name.equals(EMULATOR)).forEach(this::configure);
  }

  /** Lets nodes open their radios: the source last, so that all are listening when it begins. */
  private synchronized void release() {
    for (String name : greeted) {
      boolean due = name.equals(SOURCE) ? warmingUp.isEmpty() : !name.equals(EMULATOR);
      if (due && portKnown && !stopping && released.add(name)) {
        children.send(name, JsonLines.event("go"));
      }
    }
  }

  private void configure(String name) {
    children.send(name, JsonLines.configure(config));
  }

  private void exited(String name, ObjectNode exit) {
    running.remove(name);
    warmingUp.remove(name);
    exits.add(name, exit);
    int status = exits.statusOf(name);
    boolean relay = NodeId.named(name).filter(NodeId::isRelay).isPresent();
    if (stopping) {
      stopEmulatorIfLast();
    } else if (relay && linkSurvives(status)) {
      publish(
          JsonLines.event("message")
              .put("node", NAME)
              .put("text", exits.describe(name) + "; going on without it"));
    } else if (status != 0 || relay || name.equals(EMULATOR)) {
      exits.blame(name);
      stop();
    } else if (name.equals(DESTINATION)) {
      stop();
    }
  }

  /** A relay that refuses its settings or its radio at the start is an error, not a casualty. */
  private boolean linkSurvives(int relayStatus) {
    boolean refused =
        relayStatus == Program.BAD_INPUT
            || (relayStatus == Program.FAILED && !released.contains(SOURCE));
    boolean anotherRelay =
        running.stream().anyMatch(name -> NodeId.named(name).filter(NodeId::isRelay).isPresent());
    return !refused && (anotherRelay || secondsHeard(SOURCE) > 0);
  }

  /** Stops the nodes first, since in lockstep they need the emulator's clock to wind up. */
  private void stop() {
    if (stopping) {
      return;
    }
    stopping = true;
    killNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(STOP_SECONDS);
    running.stream().filter(name -> !name.equals(EMULATOR)).forEach(this::stopOne);
    stopEmulatorIfLast();
  }

  private void stopEmulatorIfLast() {
    if (running.equals(Set.of(EMULATOR))) {
      stopOne(EMULATOR);
    }
  }

  private synchronized void stopOne(String name) {
    if (greeted.contains(name)) {
      children.send(name, JsonLines.event("stop"));
    } else {
      children.kill(name);
    }
  }

  private void publish(ObjectNode event) {
    listeners.forEach(listener -> listener.accept(event));
  }

  @Override
  public Config config() {
    return config;
  }

  @Override
  public void listen(Consumer<ObjectNode> listener) {
    listeners.add(listener);
  }

  @Override
  public synchronized void change(String... assignments) {
    config = config.setWhileRunning(assignments);
    greeted.forEach(this::configure);
  }
}
