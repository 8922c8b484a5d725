package io.coopsdr.cli;

import io.coopsdr.emulator.EmulatorCommand;
import io.coopsdr.node.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code coopsdr} command. */
@Command(
    name = "coopsdr",
    description = "A software-defined-radio baseband for cooperative relaying.",
    version = "coopsdr 0.1.0",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      // Links
      EmulatorCommand.class,

      // Recordings

      // Simulation

      // Codes

      // Experiments

      // Hardware

      // Speed
    })
public final class Main {
  Main() {}

  public static void main(String[] args) {
    Program.exit(new Main(), args);
  }
}
