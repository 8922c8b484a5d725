package io.coopsdr.cli.plugins;

import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.Plugins;
import io.coopsdr.node.radio.Backend;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.kit.Check;
import io.coopsdr.phy.kit.SchemeKit;
import io.coopsdr.phy.scheme.Scheme;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr plugins}. */
@Command(
    name = "plugins",
    description = {
      "List the schemes and radios with where each comes from, or test a scheme.",
      "Plugins come from the jars and folders in COOPSDR_PLUGINS, separated as in PATH."
    },
    footer = "%nExample: COOPSDR_PLUGINS=alamouti/target coopsdr plugins --check alamouti")
public final class PluginsCommand implements Callable<Integer> {
  private static final String ROW = "%-7s %-12s %-7s %s%n";

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--check",
      paramLabel = "SCHEME",
      description = "Run the checks that every scheme must pass.")
  private @Nullable String checked;

  PluginsCommand() {}

  @Override
  public Integer call() {
    var unused = Config.keys(); // A table that clashes is refused here, as a link would refuse it.
    PrintWriter out = spec.commandLine().getOut();
    if (checked != null) {
      return check(Schemes.named(checked), out);
    }
    out.printf(ROW, "kind", "name", "air id", "from");
    for (Scheme scheme : Schemes.all()) {
      out.printf(ROW, "scheme", scheme.name(), scheme.airId(), home(scheme));
    }
    for (Backend backend : Radios.backends()) {
      out.printf(ROW, "radio", backend.name(), "", home(backend));
    }
    Program.checkOutput(out);
    return 0;
  }

  private static String home(Object provider) {
    return Plugins.isPlugin(provider) ? Plugins.home(provider.getClass()) : "built in";
  }

  private static int check(Scheme scheme, PrintWriter out) {
    List<Check> checks = SchemeKit.checks(scheme);
    int failed = 0;
    for (Check check : checks) {
      try {
        check.run();
        out.println("ok    " + check.name());
      } catch (AssertionError | RuntimeException | LinkageError e) {
        failed++;
        out.println("FAIL  " + check.name());
        if (e instanceof AssertionError) {
          out.println("      " + e.getMessage());
        } else {
          e.printStackTrace(out);
        }
      }
      out.flush();
    }
    out.printf("%d of %d checks passed%n", checks.size() - failed, checks.size());
    Program.checkOutput(out);
    return failed == 0 ? 0 : Program.FAILED;
  }
}
