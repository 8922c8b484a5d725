package io.coopsdr.emulator;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.ServerAccess;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.run.WarmUp;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.radio.wire.Message;
import java.net.ProtocolException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Seats the nodes and turns the clock. Everything here runs on the server's one event loop, so the
 * bursts that have come are always read before the next block is made, and nothing needs a lock.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Tasks report their failures through fail().
final class Hub {
  private static final long WATCH_MILLIS = 200;
  private static final long NOTICE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final double BLOCK_SECONDS = 0.002;
  private static final double MAX_AHEAD_SECONDS = 60;

  private final Supervision supervision;
  private final ServerAccess access;
  private final ScheduledExecutorService loop;
  private final CompletableFuture<Boolean> ended;
  private final Air air;
  private final double sampleRateHz;
  private final int blockSamples;
  private final boolean lockstep;
  private final long patienceNanos;
  private final Map<Station, Session> seats = new LinkedHashMap<>();
  private Scene scene;
  private @Nullable Pacer pacer;
  private boolean started;
  private boolean stepScheduled;

  /** When the clock last moved or, before it starts, when the last node joined. */
  private long progressNanos;

  private long busyNanos;
  private long clockAtStatus;
  private String awaited = "";

  Hub(
      Supervision supervision,
      Scene scene,
      ServerAccess access,
      ScheduledExecutorService loop,
      CompletableFuture<Boolean> ended) {
    this.supervision = supervision;
    this.scene = scene;
    this.access = access;
    this.loop = loop;
    this.ended = ended;
    air = new Air(scene);
    sampleRateHz = scene.sampleRateHz();
    blockSamples = (int) Math.round(BLOCK_SECONDS * sampleRateHz);
    lockstep = supervision.config().get(EmulatorKeys.LOCKSTEP);
    patienceNanos = Math.round(EmulatorKeys.patienceSeconds(supervision.config()) * 1e9);
  }

  /** Warms up, and then begins to watch for the start and for stalled nodes. */
  void open() {
    later(
        0,
        () -> {
          WarmUp.rehearse(
              () -> new SceneRehearsal(scene), SceneRehearsal.seconds(scene), supervision);
          progressNanos = System.nanoTime();
          watch();
        });
  }

  /** May be called from any thread. */
  void configure(Scene changed) {
    later(
        0,
        () -> {
          scene = changed;
          air.configure(changed);
        });
  }

  boolean isLockstep() {
    return lockstep;
  }

  void join(Session session, Message.Hello hello) {
    Station station = NodeId.named(hello.node()).flatMap(air::station).orElse(null);
    if (!access.admits(hello.token())) {
      session.refuse("the token is wrong; give it the emulator's emulator.token");
    } else if (station == null) {
      session.refuse("the emulator's nodes are " + names(air.stations()) + "; check link.relays");
    } else if (hello.sampleRateHz() != sampleRateHz) {
      session.refuse("set link.sample_rate to " + Quantity.HERTZ.format(sampleRateHz));
    } else {
      Session earlier = seats.get(station);
      if (earlier != null) {
        earlier.refuse("another " + station.id() + " has joined; run each node once");
      }
      seats.put(station, session);
      station.clearQueue();
      station.setAntennas(hello.antennas());
      station.setListening(!hello.clockOnly());
      session.welcome(station);
      if (started) {
        supervision.say(station.id() + " has joined");
        stepIfAllDone();
      } else {
        progressNanos = System.nanoTime();
        startIf(missing().isEmpty());
      }
    }
  }

  /** Frees a session's seat, if it has one. The bursts that it handed over are still sent. */
  void leave(Session session, @Nullable Station station, String what) {
    if (!ended.isDone()) {
      supervision.say((station == null ? "a client" : station.id().name()) + " " + what);
    }
    if (station != null && seats.remove(station, session)) {
      station.setListening(false);
      stepIfAllDone();
    }
  }

  /** Whether the burst is in time. */
  boolean offer(Station station, Message.Burst burst) throws ProtocolException {
    if (burst.atSample() - station.indexAt(air.now()) > MAX_AHEAD_SECONDS * sampleRateHz) {
      throw new ProtocolException("a burst more than a minute ahead of the clock");
    }
    return station.offer(burst.atSample(), burst.samples(), air.now());
  }

  private void startIf(boolean ready) {
    if (ready) {
      started = true;
      if (lockstep) {
        stepIfAllDone();
      } else {
        Pacer wallClock = new Pacer(blockSamples * 1e9 / sampleRateHz, System.nanoTime());
        pacer = wallClock;
        pace(wallClock);
      }
    }
  }

  private void pace(Pacer wallClock) {
    later(
        wallClock.nextDelayNanos(System.nanoTime()),
        () -> {
          step();
          pace(wallClock);
        });
  }

  void stepIfAllDone() {
    if (!lockstep || !started || stepScheduled || seats.isEmpty() || !laggards().isEmpty()) {
      return;
    }
    stepScheduled = true;
    // Without an end of the link there is nothing to hurry for, and a restarted end misses less.
    boolean whole = missing().stream().allMatch(station -> station.id().isRelay());
    later(
        whole ? 0 : (long) (BLOCK_SECONDS * 1e9),
        () -> {
          stepScheduled = false;
          step();
        });
  }

  private void step() {
    progressNanos = System.nanoTime();
    awaited = "";
    air.advance(blockSamples);
    for (Map.Entry<Station, Session> seat : Map.copyOf(seats).entrySet()) {
      if (seat.getValue().deliver(air)) {
        supervision.say(seat.getKey().id() + " is not keeping up and loses samples");
      }
      seat.getValue().takeMessages();
    }
    busyNanos += System.nanoTime() - progressNanos;
  }

  private void watch() {
    long waitedNanos = System.nanoTime() - progressNanos;
    if (!started) {
      awaitNodes(waitedNanos);
    } else if (lockstep && waitedNanos > patienceNanos) {
      laggards().forEach(session -> session.drop("has stalled; going on without it"));
    } else if (lockstep && waitedNanos > NOTICE_NANOS) {
      announceWait(seats.keySet().stream().filter(s -> laggards().contains(seats.get(s))).toList());
    }
    supervision.emit(status());
    later(TimeUnit.MILLISECONDS.toNanos(WATCH_MILLIS), this::watch);
  }

  /** A link can run without some of its relays, so those are waited for only so long. */
  private void awaitNodes(long waitedNanos) {
    List<Station> missing = missing();
    boolean usable =
        missing.stream().allMatch(station -> station.id().isRelay())
            && seats.keySet().stream().anyMatch(station -> station.id().isRelay());
    if (usable && waitedNanos > patienceNanos) {
      supervision.say("starting without " + names(missing));
      startIf(true);
    } else if (waitedNanos > NOTICE_NANOS) {
      announceWait(missing);
    }
  }

  private void announceWait(List<Station> stations) {
    if (!stations.isEmpty() && !names(stations).equals(awaited)) {
      awaited = names(stations);
      supervision.say("waiting for " + awaited);
    }
  }

  private List<Station> missing() {
    return air.stations().stream().filter(station -> !seats.containsKey(station)).toList();
  }

  private List<Session> laggards() {
    return seats.values().stream().filter(session -> !session.isDone()).toList();
  }

  private static String names(List<Station> stations) {
    return stations.stream().map(s -> s.id().name()).collect(Collectors.joining(", "));
  }

  ObjectNode status() {
    double behindSeconds = pacer == null ? 0 : pacer.behindSeconds(System.nanoTime());
    double load = busyNanos * 1e-9 * sampleRateHz / (air.now() - clockAtStatus);
    busyNanos = 0;
    clockAtStatus = air.now();
    ObjectNode event = supervision.event("status").put("headroom", JsonLines.rounded(1 - load, 3));
    return Reports.status(event, scene, air, seats.keySet(), behindSeconds);
  }

  /** Ends the server because of a fault of its own. */
  void fail(Throwable cause) {
    ended.completeExceptionally(cause);
  }

  private void later(long nanos, Runnable task) {
    if (!ended.isDone()) {
      loop.schedule(
          () -> {
            try {
              task.run();
            } catch (RuntimeException | OutOfMemoryError e) {
              fail(e);
            }
          },
          nanos,
          TimeUnit.NANOSECONDS);
    }
  }
}
