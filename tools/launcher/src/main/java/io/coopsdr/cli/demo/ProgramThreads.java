package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.emulator.EmulatorServer;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A link's programs on threads of this process. They still exchange nothing but samples. */
final class ProgramThreads implements Programs {
  private static final int QUEUED_EVENTS = 1024;

  private final BlockingQueue<ObjectNode> events = new LinkedBlockingQueue<>();

  /** Bounds the programs' own events; the few that mark a start or an end never wait. */
  private final Semaphore room = new Semaphore(QUEUED_EVENTS);

  private final Map<String, Supervision> supervisions = new ConcurrentHashMap<>();
  private final Map<String, Thread> threads = new ConcurrentHashMap<>();

  private final Config config;

  ProgramThreads(Config config) {
    this.config = config;
  }

  /** The program rehearses at once, and then waits for the word to go. */
  @Override
  public long start(String name, boolean takesInput, boolean takesOutput) {
    events.add(JsonLines.event("hello").put("node", name));
    launch(name);
    return ProcessHandle.current().pid();
  }

  @Override
  public @Nullable ObjectNode poll() throws InterruptedException {
    ObjectNode event = events.poll(100, TimeUnit.MILLISECONDS);
    if (event != null) {
      room.release();
    }
    return event;
  }

  @Override
  public void send(String name, ObjectNode line) {
    Objects.requireNonNull(supervisions.get(name)).obey(line);
  }

  private void launch(String name) {
    Supervision supervision = Supervision.underDemo(name, config);
    supervision.listen(
        event -> {
          room.acquireUninterruptibly();
          events.add(event);
        });
    supervisions.put(name, supervision);
    Thread thread = new Thread(() -> runToExit(name, supervision), name);
    thread.setDaemon(true);
    threads.put(name, thread);
    thread.start();
  }

  private void runToExit(String name, Supervision supervision) {
    ObjectNode exit = exit(name).put("status", Program.FAILED);
    try (supervision) {
      run(name, supervision);
      exit.put("status", 0);
    } catch (IOException | RuntimeException e) {
      exit.put("error", Program.describe(e));
      exit.put("status", e instanceof BadInputException ? Program.BAD_INPUT : Program.FAILED);
    } catch (OutOfMemoryError e) {
      exit.put("error", "out of memory; ask for less, or raise -Xmx in JAVA_OPTS");
    } finally {
      events.add(exit);
    }
  }

  private static void run(String name, Supervision supervision) throws IOException {
    if (name.equals(Demo.EMULATOR)) {
      try (EmulatorServer server = new EmulatorServer(supervision)) {
        server.await();
      }
    } else if (name.equals(Demo.SOURCE)) {
      new SourceCommand().run(supervision);
    } else if (name.equals(Demo.DESTINATION)) {
      new DestinationCommand().run(supervision);
    } else {
      new RelayCommand(NodeId.named(name).orElseThrow().index()).run(supervision);
    }
  }

  private static ObjectNode exit(String name) {
    return JsonLines.event("exit").put("node", name);
  }

  /** A thread cannot be killed, so it is interrupted and, at the next call, given up. */
  @Override
  public void kill(String name) {
    Thread thread = threads.remove(name);
    Supervision supervision = supervisions.get(name);
    if (thread == null || supervision == null) {
      events.add(exit(name));
    } else {
      supervision.stop();
      thread.interrupt();
    }
  }

  @Override
  public void close() {
    room.release(Integer.MAX_VALUE / 2);
    supervisions.values().forEach(Supervision::stop);
  }
}
