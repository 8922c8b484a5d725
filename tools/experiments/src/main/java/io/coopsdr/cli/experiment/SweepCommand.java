package io.coopsdr.cli.experiment;

import io.coopsdr.node.config.Config;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr sweep}. */
@Command(
    name = "sweep",
    description =
        "Run the node programs for every combination of some settings, and make a report.",
    sortOptions = false,
    abbreviateSynopsis = true)
public final class SweepCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--vary",
      paramLabel = "KEY=VALUES",
      description =
          "Any configuration key, or snr, skew, scheme or relays, with values as A,B,C or FIRST:STEP:LAST."
              + " May be repeated; the first is the report's x axis.")
  private List<String> variables = new ArrayList<>();

  @Option(
      names = "--case",
      paramLabel = "'LABEL: KEY=VALUE...'",
      description = "Settings that go together as one curve. May be repeated.")
  private List<String> cases = new ArrayList<>();

  @Mixin private SweepOptions options = new SweepOptions();

  SweepCommand() {}

  @Override
  public Integer call() throws IOException {
    if (variables.isEmpty() && cases.isEmpty()) {
      throw new BadInputException("nothing is varied; pass --vary, as in --vary snr=0:4:20");
    }
    Config config = options.config();
    List<SweepPlan.Case> parsed = cases.stream().map(SweepPlan.Case::parse).toList();
    List<SweepPlan.Step> steps =
        SweepPlan.of(config, parsed, variables.stream().map(Variable::parse).toList());
    IdleAxes.check(config, parsed, steps, spec.commandLine().getErr());
    return options.run(steps, ReportOptions.DEFAULT_TITLE, List.of(), spec.commandLine());
  }
}
