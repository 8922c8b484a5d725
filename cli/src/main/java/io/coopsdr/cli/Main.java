package io.coopsdr.cli;

import io.coopsdr.cli.bench.BenchCommand;
import io.coopsdr.cli.codes.CodesCommand;
import io.coopsdr.cli.dashboard.Watched;
import io.coopsdr.cli.demo.DemoCommand;
import io.coopsdr.cli.doctor.DoctorCommand;
import io.coopsdr.cli.doctor.RadioOffCommand;
import io.coopsdr.cli.experiment.CompareCommand;
import io.coopsdr.cli.experiment.ReportCommand;
import io.coopsdr.cli.experiment.SweepCommand;
import io.coopsdr.cli.files.DecodeCommand;
import io.coopsdr.cli.files.EncodeCommand;
import io.coopsdr.cli.files.RecordCommand;
import io.coopsdr.cli.modes.ModesCommand;
import io.coopsdr.cli.plugins.PluginsCommand;
import io.coopsdr.cli.sim.FiguresCommand;
import io.coopsdr.cli.sim.SimCommand;
import io.coopsdr.cli.sim.StudyCommand;
import io.coopsdr.node.Program;
import picocli.AutoComplete.GenerateCompletion;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code coopsdr} command. */
@Command(
    subcommands = {
      // Links
      DemoCommand.class,
      Watched.Source.class,
      Watched.Relay.class,
      Watched.Destination.class,
      Watched.Emulator.class,
      ConfigCommand.class,

      // Recordings
      EncodeCommand.class,
      DecodeCommand.class,
      RecordCommand.class,

      // Simulation
      SimCommand.class,
      FiguresCommand.class,
      StudyCommand.class,

      // Codes
      ModesCommand.class,
      CodesCommand.class,
      PluginsCommand.class,

      // Experiments
      SweepCommand.class,
      CompareCommand.class,
      ReportCommand.class,

      // Hardware
      DoctorCommand.class,
      RadioOffCommand.class,

      // Speed
      BenchCommand.class,
      GenerateCompletion.class,
    })
public final class Main extends Root {
  Main() {}

  public static void main(String[] args) {
    Program.exitWith(() -> commandFor(args), args);
  }

  /** Setting up every subcommand would take a third of a second, so only the named one is. */
  private static Object commandFor(String[] args) {
    for (Class<?> command : Main.class.getAnnotation(Command.class).subcommands()) {
      String name = nameOf(command);
      if (args.length > 0 && name.equals(args[0]) && command != GenerateCompletion.class) {
        return new CommandLine(new Root()).addSubcommand(command).getCommandSpec();
      }
    }
    return new Main();
  }

  private static String nameOf(Class<?> command) {
    Command declared = command.getAnnotation(Command.class);
    return declared == null ? nameOf(command.getSuperclass()) : declared.name();
  }
}
