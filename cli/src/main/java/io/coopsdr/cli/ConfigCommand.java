package io.coopsdr.cli;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code config} command. */
@Command(
    name = "config",
    description =
        "Check a configuration, and print it with every default and a comment on each key.")
final class ConfigCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Override
  public void run() {
    Config config = options.load().checked();
    Effects.of(config).warn(spec.commandLine().getErr());
    spec.commandLine().getOut().print(config.toToml());
    spec.commandLine().getOut().flush();
  }
}
