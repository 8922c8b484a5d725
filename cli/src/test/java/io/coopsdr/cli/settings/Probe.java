package io.coopsdr.cli.settings;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A short and repeatable use of the product, and the settings that it starts from. */
record Probe(List<String> settings, Action action) {
  private static final String SMALL =
      "link.sample_rate=100k link.frequency=40M link.frame_bytes=64 link.max_skew=1ms"
          + " schedule.lead=10ms source.frames=2 ";
  private static final String ON_FILES =
      "radio.backend=recording recording.output=@sent.cf32 recording.input=@other.cf32 ";

  /** What is done with a configuration; it adds what it sees to the list. */
  interface Action {
    void run(Config config, Peers peers, List<Object> seen) throws Exception;
  }

  /**
   * What came of a run.
   *
   * @param results what a user gets, with the files that were written
   * @param captures what the nodes heard, which may change while the results stay
   */
  record Outcome(String results, List<String> captures, boolean failed) {}

  private Probe(String settings, Action action) {
    this(List.of(settings.strip().split(" ", -1)), action);
  }

  /** A name such as {@code link}, or {@code radio:relay1} for a probe of one node. */
  static Probe named(String name) {
    NodeId node = NodeId.named(name.substring(name.indexOf(':') + 1)).orElse(NodeId.SOURCE);
    return switch (name.replaceFirst(":.*", "")) {
      case "link" ->
          new Probe(
              SMALL
                  + "emulator.lockstep=true recording.destination.capture=@destination.capture.cf32"
                  + " recording.relay1.capture=@relay1.capture.cf32",
              ProgramProbes::link);
      case "files" ->
          new Probe(
              SMALL
                  + ON_FILES
                  + "link.relays=0 recording.input=@sent.cf32 schedule.warm_up=0 source.session=1",
              ProgramProbes::inTurn);
      case "ports" ->
          new Probe(
              "link.two_way=true",
              (config, peers, seen) -> ProgramProbes.ports(config, node, seen));
      case "rehearsal" -> new Probe(SMALL + ON_FILES, ProgramProbes::rehearsal);
      case "pipe" ->
          new Probe("source.send=- source.repair=0 destination.output=@out", ProgramProbes::pipe);
      case "radio" ->
          new Probe(
              ON_FILES
                  + "link.frequency=100M link.sample_rate=1M zeromq.receive=127.0.0.1:{A}"
                  + " zeromq.send=127.0.0.3:{A} rtl_tcp.port={A}",
              (config, peers, seen) -> DeviceProbes.radio(config, node, peers, seen));
      case "hackrf" ->
          new Probe(
              "radio.backend=hackrf link.frequency=915M hackrf.transmit=true hackrf.serial=0001",
              (config, peers, seen) -> DeviceProbes.hackRf(config, node, seen));
      case "soapy" ->
          new Probe(
              "radio.backend=soapy link.frequency=915M link.sample_rate=1M soapy.transmit=true"
                  + " soapy.device=driver=uhd soapy.delay=0",
              (config, peers, seen) -> SoapyProbe.observe(config, node, seen));
      case "emulator" ->
          new Probe(
              SMALL + "link.relays=0 emulator.port=0 schedule.warm_up=0", DeviceProbes::emulator);
      case "dashboard" -> new Probe(SMALL, DeviceProbes::dashboard);
      default -> throw new IllegalArgumentException("there is no probe " + name);
    };
  }

  Outcome observe(Config config, Path folder, Peers peers) throws Exception {
    List<Object> seen = new ArrayList<>();
    boolean failed = false;
    try {
      action.run(config, peers, seen);
    } catch (IOException | BadInputException e) {
      seen.add(e.getMessage());
      failed = true;
    }
    List<String> captures = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString();
        if (name.contains(".capture.")) {
          captures.add(name + " " + hashOfStart(file));
        } else {
          seen.add(name + " " + Arrays.hashCode(Files.readAllBytes(file)));
        }
      }
    }
    return new Outcome(seen.toString().replace(folder.toString(), "@"), captures, failed);
  }

  /** The frames come first; how long a node listens on after them depends on when it is stopped. */
  private static int hashOfStart(Path capture) throws IOException {
    return Arrays.hashCode(Arrays.copyOf(Files.readAllBytes(capture), 8 * 20_000));
  }
}
