package io.coopsdr.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import io.coopsdr.cli.dashboard.Dashboard;
import io.coopsdr.emulator.EmulatorServer;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.HackRfLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The probes that open one radio or one server. */
final class DeviceProbes {
  private static final List<String> HACKRF_STATE =
      List.of(
          "mode rate frequency filter lna vga tx_gain amp antenna_power clock_out sync_mode"
              .split(" ", -1));

  private static NativeLibrary standIn;

  private DeviceProbes() {}

  /** What a radio promises, what it tells its peer, and whether a recording waits for the clock. */
  static void radio(Config config, NodeId node, Peers peers, List<Object> seen) throws Exception {
    String backend = config.get(Radios.BACKEND, node);
    boolean connects = !backend.equals("recording") && !node.equals(NodeId.SOURCE);
    var conversation = connects ? peers.expect(backend) : null;
    try (Radio radio = Radios.open(config, node)) {
      seen.add(radio.timing());
      if (connects && backend.equals("zeromq")) {
        RxBlock block = new RxBlock(1);
        while (!conversation.isDone()) {
          radio.receive(block);
        }
      } else if (Radios.nodesOn(config, "recording").contains(node) && node.equals(NodeId.SOURCE)) {
        long waits = timesWaited();
        radio.receive(new RxBlock(50_000));
        seen.add(timesWaited() > waits);
      }
    }
    seen.add(connects ? conversation.join() : "");
  }

  private static long timesWaited() {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(Thread.currentThread().getId())
        .getWaitedCount();
  }

  /** The state of the simulated HackRFs once a node's radio runs. */
  static void hackRf(Config config, NodeId node, List<Object> seen) throws Exception {
    plugIn("reset units=3 clock:2=1 clock:3=1");
    try (Radio radio = Radios.open(config, node)) {
      seen.add(radio.timing());
      RxBlock block = new RxBlock(1 << 15);
      do {
        radio.receive(block);
      } while (block.count() == 0);
      seen.add(config.given().containsValue("trigger") && awaitsTrigger(radio, block));
      for (int unit = 1; unit <= 3; unit++) {
        for (String name : HACKRF_STATE) {
          seen.add(state(unit, name));
        }
      }
    }
  }

  /** Whether the radio arms its trigger input for a burst; a busy machine may need a few tries. */
  private static boolean awaitsTrigger(Radio radio, RxBlock block)
      throws IOException, InterruptedException {
    for (int tries = 0; tries < 3; tries++) {
      long start = block.endSample() + 2 * radio.timing().leadSamples();
      radio.send(new IqBuffer(100), 100, start);
      for (int millis = 0; millis < 500; millis++) {
        if (state(1, "sync_mode") != 0) {
          return true;
        }
        Thread.sleep(1);
      }
      while (block.endSample() < start + radio.sampleRateHz() / 2) {
        radio.receive(block);
      }
    }
    return false;
  }

  private static double state(int unit, String name) {
    return standIn.getFunction("hackrf_sim_get").invokeDouble(new Object[] {unit, name});
  }

  /** The stand-in has libusb's soname and is loaded first, so no real radio is reached. */
  private static void plugIn(String options) throws IOException, InterruptedException {
    if (standIn == null) {
      Path library = Files.createTempFile("simulated-hackrf", ".so");
      ProcessBuilder build =
          new ProcessBuilder("sh", "../common/radio/src/test/c/build", library.toString());
      assertThat(build.inheritIO().start().waitFor()).isZero();
      standIn = NativeLibrary.getInstance(library.toString());
      Files.delete(library);
    }
    standIn.getFunction("hackrf_sim_set").invokeVoid(new Object[] {options});
    assertThat(HackRfLibrary.load().serials())
        .hasSize(3)
        .allMatch(serial -> serial.startsWith("51570000"));
  }

  /** Whether a client without a token gets samples while the source, which has joined, stalls. */
  static void emulator(Config config, Peers peers, List<Object> seen) throws IOException {
    try (Supervision supervision = new Supervision("emulator", config);
        EmulatorServer server = new EmulatorServer(supervision)) {
      Config client = config.with(EmulatorKeys.PORT, server.port()).with(EmulatorKeys.TOKEN, "");
      try (Radio source = Radios.open(client, NodeId.SOURCE);
          Radio destination = Radios.open(client, NodeId.DESTINATION)) {
        source.receive(new RxBlock(1));
        destination.receive(new RxBlock(1));
        seen.add(
            CompletableFuture.supplyAsync(
                    () -> receivesOn(destination), task -> new Thread(task).start())
                .completeOnTimeout(false, 2, TimeUnit.SECONDS)
                .join());
      }
    }
  }

  private static boolean receivesOn(Radio radio) {
    RxBlock block = new RxBlock(1 << 15);
    try {
      boolean open = true;
      while (open && block.endSample() < 2000) {
        open = radio.receive(block);
      }
      return open;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The address that the dashboard gives, without a port that it picked itself. */
  static void dashboard(Config config, Peers peers, List<Object> seen) throws IOException {
    try (Supervision supervision = new Supervision("demo", config);
        Dashboard dashboard = new Dashboard(supervision, Dashboard.DEMO)) {
      seen.add(dashboard.address().replaceFirst(":\\d+", ""));
    }
  }
}
