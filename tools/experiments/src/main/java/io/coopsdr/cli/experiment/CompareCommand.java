package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr compare}. */
@Command(
    name = "compare",
    description = {
      "Compare a single relay with every scheme at equal total power, and make a report.",
      "Unless the configuration says otherwise, phase I is clean, the second hop has flat Rayleigh fading, and frames hold 250 bytes."
    },
    sortOptions = false,
    abbreviateSynopsis = true)
public final class CompareCommand implements Callable<Integer> {
  private static final Map<String, String> SCENE =
      Map.of(
          "link.frame_bytes", "250",
          "channel.path_delays", "0",
          "channel.source-relays.fading", "none");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "Relays for the schemes (default: link.relays, which is 2).")
  private int relays;

  @Option(
      names = "--snr",
      paramLabel = "VALUES",
      description = "The second hop's SNRs in dB (default: ${DEFAULT-VALUE}).")
  private String snrDb = "2:4:22";

  @Mixin private SweepOptions options = new SweepOptions();

  CompareCommand() {}

  @Override
  public Integer call() throws IOException {
    Config given = options.config();
    Config config = given;
    for (Map.Entry<String, String> setting : SCENE.entrySet()) {
      if (!config.given().containsKey(setting.getKey())) {
        config = config.with(setting.getKey(), setting.getValue());
      }
    }
    int count = relays != 0 ? relays : config.get(LinkKeys.RELAYS);
    if (count < 2) {
      throw new BadInputException("a single relay is the baseline; pass --relays 2 or more");
    }
    List<Case> cases = new ArrayList<>(List.of(new Case("Single relay", Map.of("relays", "1"))));
    for (Scheme scheme : Schemes.all()) {
      if (scheme.maxRelays() >= count) {
        String label = scheme.name().toUpperCase(Locale.ROOT) + ", " + count + " relays";
        cases.add(
            new Case(label, Map.of("scheme", scheme.name(), "relays", Integer.toString(count))));
      } else {
        spec.commandLine()
            .getErr()
            .println(
                scheme.name() + " is left out: it takes at most " + scheme.maxRelays() + " relays");
      }
    }
    if (cases.size() == 1) {
      throw new BadInputException("no scheme takes " + count + " relays; pass a smaller --relays");
    }
    List<Variable> variables = List.of(Variable.parse(Variable.SNR + "=" + snrDb));
    List<SweepPlan.Step> steps = SweepPlan.of(config, cases, variables);
    IdleAxes.check(given, List.of(), steps, spec.commandLine().getErr());
    return options.run(
        steps, "A single relay compared with " + count + " that cooperate", spec.commandLine());
  }
}
