package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.JsonLines;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The demo's processes. What one prints on standard error comes as messages. */
final class Children implements Programs {
  private static final int QUEUED_EVENTS = 1024;
  private static final int HELLO_MILLIS = 60_000;
  private static final String ERROR_PREFIX = "coopsdr: ";

  private final Config config;
  private final AbandonedRadios radios;
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final String secret = UUID.randomUUID().toString();
  private final BlockingQueue<ObjectNode> events = new ArrayBlockingQueue<>(QUEUED_EVENTS);
  private final Map<String, Process> processes = new ConcurrentHashMap<>();
  private final Map<String, Connection> connections = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool(Children::daemon);

  private record Connection(JsonLines lines, CountDownLatch drained) {}

  private interface Task {
    void run() throws IOException, InterruptedException;
  }

  Children(Config config) throws IOException {
    this.config = config;
    radios = new AbandonedRadios(config);
    background(
        () -> {
          while (!server.isClosed()) {
            Socket socket = server.accept();
            background(() -> serve(socket));
          }
        });
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "demo");
    thread.setDaemon(true);
    return thread;
  }

  private void background(Task task) {
    threads.execute(
        () -> {
          try {
            task.run();
          } catch (IOException | InterruptedException endOfDemo) {
            Thread.currentThread().interrupt();
          }
        });
  }

  @Override
  public long start(String name, boolean takesInput, boolean takesOutput) throws IOException {
    ProcessBuilder builder = JavaCommand.of(name, config);
    builder.environment().put(JsonLines.SUPERVISOR_VARIABLE, server.getLocalPort() + ":" + secret);
    builder.redirectInput(takesInput ? Redirect.INHERIT : Redirect.PIPE);
    builder.redirectOutput(takesOutput ? Redirect.INHERIT : Redirect.DISCARD);
    Process process = builder.start();
    processes.put(name, process);
    background(() -> watch(name, process));
    return process.pid();
  }

  private void serve(Socket socket) throws IOException, InterruptedException {
    try (JsonLines lines = new JsonLines(socket)) {
      socket.setSoTimeout(HELLO_MILLIS);
      ObjectNode hello = lines.read();
      if (hello == null || !hello.path("secret").asText().equals(secret)) {
        return;
      }
      socket.setSoTimeout(0);
      Connection connection = new Connection(lines, new CountDownLatch(1));
      connections.put(hello.path("node").asText(), connection);
      hello.remove("secret");
      for (ObjectNode event = hello; event != null; event = lines.read()) {
        events.put(event);
      }
      connection.drained().countDown();
    }
  }

  private void watch(String name, Process process) throws InterruptedException {
    ObjectNode exit = JsonLines.event("exit").put("node", name);
    try (BufferedReader errors = process.errorReader()) {
      for (String line = errors.readLine(); line != null; line = errors.readLine()) {
        if (line.startsWith(ERROR_PREFIX)) {
          exit.put("error", line.substring(ERROR_PREFIX.length()));
        } else if (!line.matches("WARNING: Using incubator.*|(NOTE: )?Picked up .*")) {
          events.put(JsonLines.event("message").put("node", name).put("text", line));
        }
      }
    } catch (IOException e) {
      process.destroyForcibly();
    }
    int status = process.waitFor();
    exit.put("status", status);
    radios.afterExit(name, status == 0 || (exit.has("error") && status <= Program.BAD_INPUT));
    Connection connection = connections.get(name);
    if (connection != null) {
      connection.drained().await();
    }
    events.put(exit);
  }

  @Override
  public @Nullable ObjectNode poll() throws InterruptedException {
    return events.poll(100, TimeUnit.MILLISECONDS);
  }

  @Override
  public void send(String name, ObjectNode line) {
    Connection connection = connections.get(name);
    if (connection != null) {
      if (line.path("event").asText().equals("go")) {
        radios.opening(name);
      }
      connection.lines().write(line);
    }
  }

  @Override
  public void kill(String name) {
    Process process = processes.get(name);
    if (process != null) {
      process.toHandle().destroyForcibly();
    }
  }

  @Override
  public void close() throws IOException {
    // A program that is asked to end removes its unfinished files; one that is killed cannot.
    processes.values().forEach(process -> process.toHandle().destroy());
    CompletableFuture.allOf(
            processes.values().stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, Demo.STOP_SECONDS, TimeUnit.SECONDS)
        .join();
    processes.keySet().forEach(this::kill);
    processes.values().forEach(process -> process.onExit().join());
    processes.forEach((name, process) -> radios.afterExit(name, process.exitValue() == 0));
    threads.shutdownNow();
    server.close();
  }
}
