package io.coopsdr.cli;

import io.coopsdr.cli.demo.DemoCommand;
import io.coopsdr.cli.codes.CodesCommand;
import io.coopsdr.cli.files.DecodeCommand;
import io.coopsdr.cli.files.EncodeCommand;
import io.coopsdr.cli.files.RecordCommand;
import io.coopsdr.cli.sim.FiguresCommand;
import io.coopsdr.cli.sim.SimCommand;
import io.coopsdr.emulator.EmulatorCommand;
import io.coopsdr.node.Program;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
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
      DemoCommand.class,
      SourceCommand.class,
      RelayCommand.class,
      DestinationCommand.class,
      EmulatorCommand.class,
      ConfigCommand.class,

      // Recordings
      EncodeCommand.class,
      DecodeCommand.class,
      RecordCommand.class,

      // Simulation
      SimCommand.class,
      FiguresCommand.class,

      // Codes
      CodesCommand.class,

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
