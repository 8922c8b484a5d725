package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.emulator.EmulatorServer;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Separate programs, with no demo over them, that are killed, stalled and cut off in mid-run. */
@Timeout(60)
class FaultTest {
  private static final int FRAMES_AWAITED = 8;
  private static final List<String> NODES = List.of("source", "relay1", "destination");

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Cable> cables = new HashMap<>();
  private final Map<String, Supervision> supervisions = new HashMap<>();
  private final Map<String, Future<?>> runs = new HashMap<>();
  private final List<JsonNode> events = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private Config config = SmallLink.config("link.relays=1", "emulator.port=0");
  private volatile EmulatorServer emulator;

  @AfterEach
  void stopAll() throws Exception {
    for (String name : List.copyOf(runs.keySet())) {
      kill(name);
    }
    emulator.close();
    supervisions.values().forEach(Supervision::close);
    for (Cable cable : cables.values()) {
      cable.close();
    }
    threads.shutdownNow();
  }

  @Test
  void framesFlowAgainAfterEachProgramIsKilledAndRestarted() throws Exception {
    startLink();
    for (String name : NODES) {
      int before = events.size();
      kill(name);
      awaitMessage(before, "emulator", name);
      start(name);
      awaitFrames();
    }
    emulator.close();
    startEmulator();
    awaitFrames();
    assertOnlyTheRightData();
  }

  @Test
  void aRestartedSourceIsNotTakenForADuplicate() throws Exception {
    config = config.set("channel.fading=none", "channel.path_delays=0");
    startLink();
    kill("source");
    start("source");
    int restart = awaitMessage(0, "destination", "the source has restarted");
    JsonNode next = events.get(await(restart, event -> event.path("crc_ok").asBoolean()));
    assertThat(next.get("sequence").asInt()).isLessThan(FRAMES_AWAITED);
  }

  @Test
  void aConnectionCutInMidMessageIsMadeAgain() throws Exception {
    startLink();
    for (String name : NODES) {
      int before = events.size();
      cables.get(name).cutInMidMessage(!name.equals("destination"));
      awaitMessage(before, "emulator", name + " has joined");
      awaitFrames();
    }
    assertOnlyTheRightData();
  }

  /** A stall of every cable at once is what the nodes see of a stalled emulator. */
  @Test
  void aStallOf250MillisecondsCostsOnlyLateBursts() throws Exception {
    config = config.set("emulator.lockstep=false", "link.sample_rate=100k", "link.frequency=40M");
    config = config.set("schedule.lead=100ms", "link.frame_bytes=64", "link.outer_code=false");
    startLink();
    for (List<String> stalled :
        List.of(List.of("source"), List.of("relay1"), List.of("destination"), NODES)) {
      stalled.forEach(name -> cables.get(name).setStalled(true));
      Thread.sleep(250);
      stalled.forEach(name -> cables.get(name).setStalled(false));
      awaitFrames();
    }
    awaitMessage(0, "source", "late bursts");
    assertOnlyTheRightData();
  }

  @Test
  void aChangeOfModeLosesNoFrame() throws Exception {
    config = config.set("channel.fading=none", "channel.snr=32");
    startLink();
    for (int mode : new int[] {12, 1, 0}) {
      // A stalled node holds the lockstep clock, which would otherwise run on between changes.
      cables.get("source").setStalled(true);
      NODES.forEach(name -> supervisions.get(name).change("link.mode=" + mode));
      cables.get("source").setStalled(false);
      await(events.size(), event -> event.has("crc_ok") && event.get("mode").asInt() == mode);
      awaitFrames();
    }
    List<Integer> sequences =
        events.stream()
            .filter(event -> event.path("crc_ok").asBoolean())
            .map(event -> event.get("sequence").asInt())
            .toList();
    assertThat(sequences).isEqualTo(IntStream.range(0, sequences.size()).boxed().toList());
  }

  @Test
  void aFileArrivesWholeThroughRestartsOfBothEnds() throws Exception {
    sendLongFile("source.passes=1000");
    kill("destination");
    assertThat(folder.toFile().list()).containsExactly("original");
    start("destination");
    awaitFrames();
    kill("source");
    Path original = SmallLink.randomFile(folder, 1500);
    start("source");
    runs.get("destination").get();
    assertThat(folder.resolve("copy")).hasSameBinaryContentAs(original);
  }

  @Test
  void aFileCrossesTheTwoWayLinkThroughRestartsOfEveryNode() throws Exception {
    config = config.set("link.frame_bytes=256");
    sendLongFile("link.two_way=true");
    for (String name : List.of("destination", "relay1")) {
      kill(name);
      start(name);
      awaitFrames();
    }
    kill("source");
    Path original = SmallLink.randomFile(folder, 1500);
    start("source");
    runs.get("destination").get();
    runs.get("source").get();
    assertThat(folder.resolve("copy")).hasSameBinaryContentAs(original);
  }

  @Test
  void aSourceThatNeverReturnsEndsInAnErrorAndNoFile() throws Exception {
    sendLongFile("destination.timeout=0.3");
    kill("source");
    assertThatThrownBy(runs.get("destination")::get).hasMessageContaining("bytes are missing");
    assertThat(folder.toFile().list()).containsExactly("original");
  }

  /** The file is far from whole at the next fault, however late this thread gets to it. */
  private void sendLongFile(String setting) throws Exception {
    Path original = SmallLink.randomFile(folder, 1_000_000);
    config = config.set("source.send=" + original, "destination.output=" + folder.resolve("copy"));
    config = config.set(setting);
    startLink();
  }

  /** The nodes come first, so they have to wait for the emulator. */
  private void startLink() throws Exception {
    for (String name : NODES) {
      cables.put(name, new Cable(() -> emulator == null ? 0 : emulator.port()));
      start(name);
    }
    startEmulator();
    awaitFrames();
  }

  private void startEmulator() throws IOException {
    emulator = new EmulatorServer(supervise("emulator", config));
  }

  private Supervision supervise(String name, Config settings) {
    Supervision supervision = new Supervision(name, settings);
    supervision.listen(events::add);
    Supervision earlier = supervisions.put(name, supervision);
    if (earlier != null) {
      earlier.close();
    }
    return supervision;
  }

  private void start(String name) {
    Supervision supervision =
        supervise(name, config.set("emulator.port=" + cables.get(name).port()));
    var command =
        switch (name) {
          case "source" -> new SourceCommand();
          case "destination" -> new DestinationCommand();
          default -> new RelayCommand(1);
        };
    runs.put(
        name,
        threads.submit(
            () -> {
              command.run(supervision);
              return null;
            }));
  }

  /** No program takes leave of the others, so to them this is the same as a kill. */
  private void kill(String name) throws InterruptedException {
    supervisions.get(name).stop();
    cables.get(name).unplug();
    while (!runs.get(name).isDone()) {
      Thread.sleep(2);
    }
  }

  /** Waits for more frames than could have been under way already. */
  private void awaitFrames() throws InterruptedException {
    int from = events.size();
    for (int n = 0; n < FRAMES_AWAITED; n++) {
      from = 1 + await(from, event -> event.path("crc_ok").asBoolean());
    }
  }

  private int awaitMessage(int from, String node, String text) throws InterruptedException {
    return await(
        from, e -> e.get("node").asText().equals(node) && e.path("text").asText().contains(text));
  }

  private int await(int from, Predicate<JsonNode> wanted) throws InterruptedException {
    for (int n = from; ; n++) {
      while (n >= events.size()) {
        Thread.sleep(2);
      }
      if (wanted.test(events.get(n))) {
        return n;
      }
    }
  }

  private void assertOnlyTheRightData() {
    assertThat(events)
        .filteredOn(event -> event.path("crc_ok").asBoolean())
        .isNotEmpty()
        .allMatch(frame -> frame.get("bit_errors").asInt() == 0);
    assertThat(runs.values()).noneMatch(Future::isDone);
  }
}
