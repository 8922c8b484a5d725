package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr compare}. */
@Command(
    name = "compare",
    description = {
      "Compare each scheme with a single relay that sends it, at equal total power, and make a report.",
      "Unless the configuration says otherwise, phase I is clean, the second hop has flat Rayleigh fading, and frames hold 250 bytes."
    },
    sortOptions = false,
    abbreviateSynopsis = true)
public final class CompareCommand implements Callable<Integer> {
  private static final String BASELINE = "Single relay";
  private static final Map<String, String> SCENE =
      Map.of(
          "link.frame_bytes", "250",
          "channel.path_delays", "0",
          "channel.source-relays.fading", "none");

  /** The shortest that a two-way link takes. */
  private static final int SELECT_FRAME_BYTES = 256;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "Relays for the schemes (default: link.relays, which is 2).")
  private int relays;

  @Option(
      names = "--snr",
      paramLabel = "VALUES",
      description = "The second hop's SNRs in dB (default: 2:4:22, or 2:4:30 with --min-errors).")
  private @Nullable String snrDb;

  @Option(
      names = "--end-to-end",
      description =
          "Give both hops that SNR and the configuration's channel, by default two Rayleigh paths.")
  private boolean endToEnd;

  @Option(
      names = "--baselines",
      paramLabel = "NAMES",
      split = ",",
      description =
          "Add any of direct, amplify and select, or all. Every curve then runs end to end at equal total energy.")
  private List<String> baselines = new ArrayList<>();

  @Option(
      names = "--equal-rate",
      description =
          "Give each curve the mode or phase I rate that is nearest to one common rate: that of link.mode, if it is set.")
  private boolean equalRate;

  @Mixin private SweepOptions options = new SweepOptions();

  CompareCommand() {}

  @Override
  public Integer call() throws IOException {
    Config given = options.config();
    if (given.get(RelayKeys.STRATEGY) != RelayKeys.Strategy.DECODE) {
      throw new BadInputException(
          "compare sets relay.strategy for each curve; unset it, and add strategies with --baselines");
    }
    Config config =
        asksFor("select") && !given.given().containsKey(LinkKeys.FRAME_BYTES.name())
            ? given.with(LinkKeys.FRAME_BYTES, SELECT_FRAME_BYTES)
            : given;
    boolean bothHops = endToEnd || !baselines.isEmpty();
    for (Map.Entry<String, String> setting : SCENE.entrySet()) {
      boolean applies = !bothHops || !setting.getKey().startsWith("channel.");
      if (applies && !config.given().containsKey(setting.getKey())) {
        config = config.with(setting.getKey(), setting.getValue());
      }
    }
    int count = relays != 0 ? relays : config.get(LinkKeys.RELAYS);
    if (count < 2) {
      throw new BadInputException("a single relay is the baseline; pass --relays 2 or more");
    }
    config = withScene(config);
    List<Case> cases = cases(config, count, spec.commandLine().getErr());
    cases.addAll(strategies(config, count));
    Fairness fairness = new Fairness(config, cases, equalRate, !baselines.isEmpty());
    String values = Objects.requireNonNullElse(snrDb, options.runsToErrors() ? "2:4:30" : "2:4:22");
    List<Variable> variables =
        List.of(Variable.parse((bothHops ? ChannelKeys.SNR.name() : Variable.SNR) + "=" + values));
    List<SweepPlan.Step> steps = SweepPlan.of(config, fairness.cases(), variables);
    IdleAxes.check(given, List.of(), steps, spec.commandLine().getErr());
    return options.run(
        steps,
        "A single relay compared with " + count + " that cooperate",
        fairness.statement(),
        spec.commandLine());
  }

  /** Lets the SNR on the axis reach a replay, and a direct path that the destination is to use. */
  private Config withScene(Config given) {
    Config config = given;
    if (given.given().entrySet().stream()
        .anyMatch(
            key -> key.getKey().matches("channel\\.(.*\\.)?replay") && !key.getValue().isEmpty())) {
      config = config.with(ChannelKeys.REPLAY_LEVEL, "snr");
    }
    String direct = ChannelKeys.ENABLED.nameFor("source-destination");
    return !baselines.isEmpty()
            && given.get(TrafficKeys.DIRECT_PATH)
            && !given.given().containsKey(direct)
        ? config.with(direct, "true")
        : config;
  }

  private List<String> baselineNames() {
    return baselines.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
  }

  private boolean asksFor(String baseline) {
    return baselineNames().contains(baseline) || baselineNames().contains("all");
  }

  /** The baselines that were asked for. */
  private List<Case> strategies(Config config, int count) {
    String relays = Integer.toString(count);
    Map<String, Case> known = new LinkedHashMap<>();
    known.put("direct", new Case("Direct link", Map.of("relays", "0")));
    known.put(
        "amplify",
        new Case(
            "Amplify, " + count + " relays",
            Map.of("relays", relays, RelayKeys.STRATEGY.name(), "amplify")));
    // A two-way link would adapt the rates that are not set.
    known.put(
        "select",
        new Case(
            "Select, 1 of " + count + " relays",
            Map.of(
                "relays",
                relays,
                "two_way",
                "true",
                RelayKeys.STRATEGY.name(),
                "select",
                LinkKeys.MODE.name(),
                Integer.toString(LinkKeys.mode(config)),
                LinkKeys.RATE.name(),
                Integer.toString(config.get(LinkKeys.RATE).mbps()))));
    for (String name : baselineNames()) {
      if (!known.containsKey(name) && !name.equals("all")) {
        throw new BadInputException(
            "--baselines has '"
                + name
                + "'; choose among "
                + String.join(", ", known.keySet())
                + ", or all");
      }
    }
    known.keySet().removeIf(name -> !asksFor(name));
    if (known.containsKey("select")
        && config.get(ChannelKeys.DOPPLER, NodeId.relay(1), NodeId.DESTINATION) == 0) {
      spec.commandLine()
          .getErr()
          .println(
              "coopsdr: warning: selection goes by earlier frames, so it gains nothing unless fades last; set channel.doppler, such as 1 Hz");
    }
    return List.copyOf(known.values());
  }

  /** Each scheme that takes this many relays, and a single relay for each. */
  static List<Case> cases(Config config, int count, PrintWriter err) {
    List<Case> cases = new ArrayList<>(List.of(new Case(BASELINE, Map.of("relays", "1"))));
    for (Scheme scheme : Schemes.all()) {
      if (scheme.maxRelays() >= count) {
        String label = scheme.name().toUpperCase(Locale.ROOT) + ", " + count + " relays";
        cases.add(
            new Case(label, Map.of("scheme", scheme.name(), "relays", Integer.toString(count))));
      } else {
        err.println(
            scheme.name() + " is left out: it takes at most " + scheme.maxRelays() + " relays");
      }
    }
    if (cases.size() == 1) {
      throw new BadInputException("no scheme takes " + count + " relays; pass a smaller --relays");
    }
    addBaselines(config, count, cases, err);
    return cases;
  }

  /** The schemes differ in rate, so a gain over another scheme's relay is not cooperation's. */
  private static void addBaselines(Config config, int relays, List<Case> cases, PrintWriter err) {
    for (Scheme scheme : Schemes.all()) {
      if (scheme.maxRelays() >= relays
          && !scheme.name().equals(config.get(LinkKeys.SCHEME).name())) {
        try {
          var unused =
              LinkKeys.air(config.with(LinkKeys.SCHEME, scheme.name()).with(LinkKeys.RELAYS, 1));
          cases.add(
              new Case(
                  BASELINE + ", " + scheme.name().toUpperCase(Locale.ROOT),
                  Map.of("scheme", scheme.name(), "relays", "1")));
        } catch (BadInputException e) {
          err.println(scheme.name() + " gets no baseline, and so no gain: " + e.getMessage());
        }
      }
    }
  }
}
