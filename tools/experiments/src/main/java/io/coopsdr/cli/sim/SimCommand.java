package io.coopsdr.cli.sim;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

/** {@code coopsdr sim}, which has a subcommand for each registered scheme. */
@Command(
    name = "sim",
    description = "Measure a scheme's error rates by Monte-Carlo simulation.",
    synopsisSubcommandLabel = "SCHEME",
    commandListHeading = "Schemes ('sim SCHEME --help' lists the options):%n",
    footer = "%nExample: coopsdr sim dsttc --generators 5,7 --snr 8,12,16",
    modelTransformer = SimCommand.AddSchemes.class)
public final class SimCommand implements Runnable {
  @Parameters(hidden = true)
  private List<String> words = new ArrayList<>();

  SimCommand() {}

  /** Runs only if no scheme was recognised. */
  @Override
  public void run() {
    String problem =
        words.isEmpty() ? "sim needs a scheme" : "'" + words.get(0) + "' is not a scheme";
    throw new BadInputException(
        problem
            + "; write one of "
            + String.join(", ", Schemes.names())
            + " right after 'sim', or name a plugin in COOPSDR_PLUGINS");
  }

  static final class AddSchemes implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec sim) {
      sim.subcommandsCaseInsensitive(true)
          .parser()
          .stopAtPositional(true)
          .unmatchedOptionsArePositionalParams(true);
      for (Scheme scheme : Schemes.all()) {
        if (!sim.subcommands().containsKey(scheme.name())) {
          sim.addSubcommand(scheme.name(), SchemeCommand.specFor(scheme));
        }
      }
      return sim;
    }
  }
}
