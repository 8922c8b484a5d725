package io.coopsdr.cli.experiment;

import static io.coopsdr.node.NodeId.DESTINATION;

import io.coopsdr.lab.Checkpoint;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.Link;
import io.coopsdr.lab.LocalRunner;
import io.coopsdr.lab.Point;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.StoppingRule;
import io.coopsdr.lab.Sweep;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What each run would have measured had the destination been told the channel: the run's second hop
 * in the simulator, with the true delays, offsets and taps handed to the same receiver.
 */
final class KnownChannel {
  private static final String FILE = "known-channel.json";
  private static final int ENOUGH_ERRORS = 200;
  private static final long MAX_FRAMES = 10_000;

  private final Checkpoint checkpoint;
  private final Map<Run, Point> points = new HashMap<>();
  private final Set<String> obstacles = new TreeSet<>();

  /** Starts from the counts that a sweep saved in the first of these folders that has any. */
  KnownChannel(List<Path> folders) throws IOException {
    Path saved =
        folders.stream()
            .map(folder -> folder.resolve(FILE))
            .filter(Files::isRegularFile)
            .findFirst()
            .orElse(null);
    if (saved == null) {
      checkpoint = new Checkpoint();
    } else {
      try (InputStream in = Files.newInputStream(saved)) {
        checkpoint = Checkpoint.fromJson(in.readNBytes(Checkpoint.MAX_BYTES + 1), saved.toString());
      }
    }
  }

  void saveIn(Path folder) throws IOException {
    if (!points.isEmpty()) {
      OutputFile.writeText(folder.resolve(FILE), true, checkpoint.toJson());
    }
  }

  void simulate(List<Run> runs, PrintWriter err) {
    Map<Run, Sweep> sweeps = new LinkedHashMap<>();
    for (Run run : runs) {
      try {
        sweeps.put(run, sweepOf(run));
      } catch (BadInputException e) {
        obstacles.add(String.valueOf(e.getMessage()));
      }
    }
    List<Sweep> distinct = sweeps.values().stream().distinct().toList();
    if (distinct.isEmpty()) {
      return;
    }
    err.println("Simulating " + distinct.size() + " known-channel points");
    try (LocalRunner runner = new LocalRunner(Runtime.getRuntime().availableProcessors())) {
      List<List<Point>> results =
          new Simulation(runner, checkpoint).run(distinct, new Simulation.Listener() {});
      sweeps.forEach((run, sweep) -> points.put(run, results.get(distinct.indexOf(sweep)).get(0)));
    }
  }

  Optional<Point> pointOf(Run run) {
    return Optional.ofNullable(points.get(run));
  }

  Optional<ErrorRate> frameErrorRate(Run run) {
    return pointOf(run).map(point -> point.tally().rate(Figure.Metric.FER));
  }

  /** Why some runs have no such point. */
  Set<String> obstacles() {
    return obstacles;
  }

  /** The simulation that matches a run. Throws {@link BadInputException} if there is none. */
  private static Sweep sweepOf(Run run) {
    Config config = run.config();
    List<NodeId> relays =
        IntStream.rangeClosed(1, config.get(LinkKeys.RELAYS)).mapToObj(NodeId::relay).toList();
    require(!relays.isEmpty(), "a direct link has no second hop");
    require(
        RelayKeys.follow(config, RelayKeys.Strategy.DECODE),
        "the simulator's relays neither amplify nor take turns");
    require(
        Radios.nodesOn(config, "emulator").contains(DESTINATION),
        "the channel of a real radio is not known");
    require(
        relays.stream().allMatch(r -> Replay.of(config, r, DESTINATION).isEmpty()),
        "the simulator replays no channels");
    require(!LastHop.adapts(config), "the simulator has no rate control");
    require(!config.get(TrafficKeys.DIRECT_PATH), "the simulator has no direct path");
    require(
        relays.stream()
            .allMatch(
                r ->
                    config.get(RelayKeys.ENABLED, r) && ChannelKeys.exists(config, r, DESTINATION)),
        "the simulator has no silent relays");
    AirConfig air = LinkKeys.air(config);
    Map<String, String> options = new HashMap<>(air.options());
    options.put("relays", Integer.toString(relays.size()));
    if (air.mode() != Mode.FORMAT_1) {
      options.put("mode", Integer.toString(air.mode()));
    }
    options.put("no-outer-code", Boolean.toString(!air.outerCode()));
    options.put("true-parameters", "true");
    options.put("frame-bytes", Integer.toString(LinkKeys.frameBytes(config)));
    options.put("sample-rate", config.get(LinkKeys.SAMPLE_RATE).toString());
    options.put("carrier", Double.toString(LinkKeys.carrierHz(config)));
    options.put(
        "precorrect", shared(relays, r -> config.get(RelayKeys.PRECORRECT, r)) ? "on" : "off");
    options.put(
        "ppm",
        list(
            relays.stream()
                .map(r -> NodeKeys.ppm(config, r) - NodeKeys.ppm(config, DESTINATION))
                .toList()));
    putFading(config, relays, options);
    putTiming(config, relays, options);
    putAntennas(config, relays, options);
    double snrDb =
        shared(relays, r -> ChannelKeys.ownSnrDb(config, r, DESTINATION))
            + 10 * Math.log10(relays.size());
    Link link = new Link(air.scheme().name(), true, options);
    var unused = link.newModel();
    StoppingRule rule =
        new StoppingRule(ENOUGH_ERRORS, Math.max(1, Math.min(MAX_FRAMES, 2 * run.framesSent())));
    return new Sweep(
        link, List.of(Math.round(snrDb * 100) / 100.0), config.get(LinkKeys.SEED), rule, 0);
  }

  private static void putFading(Config config, List<NodeId> relays, Map<String, String> options) {
    var fading = shared(relays, r -> config.get(ChannelKeys.FADING, r, DESTINATION));
    require(fading != ChannelKeys.FadingKind.RICIAN, "the simulator has no Rician fading");
    options.put("fading", fading.name());
    options.put(
        "doppler", shared(relays, r -> config.get(ChannelKeys.DOPPLER, r, DESTINATION)).toString());
    options.put(
        "rays", list(shared(relays, r -> rays(ChannelKeys.profile(config, r, DESTINATION)))));
  }

  private static void putAntennas(Config config, List<NodeId> relays, Map<String, String> options) {
    int antennas = config.get(TrafficKeys.ANTENNAS);
    if (antennas == 1) {
      return;
    }
    require(
        config.find(NodeKeys.ANTENNA_NOISE, DESTINATION).orElse(List.of()).stream()
            .allMatch(db -> db == 0),
        "the antennas' noise differs");
    options.put("antennas", Integer.toString(antennas));
    options.put(
        "antenna-correlation",
        shared(relays, r -> config.get(ChannelKeys.ANTENNA_CORRELATION, r, DESTINATION))
            .toString());
  }

  private static List<Double> rays(DelayProfile profile) {
    List<Double> delays = new ArrayList<>();
    for (int path = 0; path < profile.pathCount(); path++) {
      require(profile.power(path) == profile.power(0), "the simulator's paths have equal power");
      delays.add(profile.delaySamples(path));
    }
    return delays;
  }

  /** The simulator spreads the relays evenly between the first arrival and the last. */
  private static void putTiming(Config config, List<NodeId> relays, Map<String, String> options) {
    Schedule schedule = new Schedule(config);
    var arrivals =
        relays.stream()
            .mapToDouble(
                r ->
                    schedule.answerSamples(r.index())
                        + config.get(NodeKeys.SKEW, r) * schedule.sampleRateHz()
                        + ChannelKeys.delaySamples(config, NodeId.SOURCE, r)
                        + ChannelKeys.delaySamples(config, r, DESTINATION))
            .summaryStatistics();
    options.put("skew", Double.toString(arrivals.getMax() - arrivals.getMin()));
    options.put(
        "max-delay",
        Double.toString(
            shared(relays, r -> config.get(NodeKeys.JITTER, r)) * schedule.sampleRateHz()));
  }

  private static <T> T shared(List<NodeId> relays, Function<NodeId, T> setting) {
    require(
        relays.stream().map(setting).distinct().count() == 1,
        "the simulator's relays all have the same kind of link");
    return setting.apply(relays.get(0));
  }

  private static String list(List<Double> values) {
    return values.stream().map(Object::toString).collect(Collectors.joining(","));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new BadInputException(otherwise);
    }
  }
}
