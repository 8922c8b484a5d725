package io.coopsdr.cli;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code config} command. */
@Command(
    name = "config",
    description =
        "Check a configuration, and print it with every default and a comment on each key.")
final class ConfigCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(
      names = "--keys",
      arity = "0..1",
      fallbackValue = "",
      paramLabel = "WORD",
      description =
          "Instead, list each key's default, range and meaning; or only those that mention WORD.")
  private @Nullable String sought;

  @Override
  public void run() {
    Config config = options.load().checked();
    Effects.of(config).warn(spec.commandLine().getErr());
    spec.commandLine()
        .getOut()
        .print(sought == null ? config.toToml() : Config.describeKeys(sought));
    spec.commandLine().getOut().flush();
  }
}
