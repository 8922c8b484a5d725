package io.coopsdr.cli.dashboard;

import io.coopsdr.cli.experiment.SaveOptions;
import io.coopsdr.emulator.EmulatorCommand;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The four programs as {@code coopsdr} runs them: each with the option {@code --dashboard}. */
public final class Watched {
  private Watched() {}

  private static final class Switch {
    @Option(names = "--dashboard", description = "Serve a live dashboard and print its address.")
    private boolean on;

    AutoCloseable attach(RunningLink link, String program) throws IOException {
      if (!on) {
        return () -> {};
      }
      Dashboard dashboard = new Dashboard(link, program);
      System.err.println(program + ": dashboard at " + dashboard.address());
      return dashboard;
    }
  }

  /** The {@code source} command. */
  @Command(name = "source")
  public static final class Source extends SourceCommand {
    @Mixin private Switch dashboard = new Switch();

    @Override
    protected AutoCloseable attach(RunningLink link) throws IOException {
      return dashboard.attach(link, node().name());
    }
  }

  /** The {@code relay} command. */
  @Command(name = "relay")
  public static final class Relay extends RelayCommand {
    @Mixin private Switch dashboard = new Switch();

    @Override
    protected AutoCloseable attach(RunningLink link) throws IOException {
      return dashboard.attach(link, node().name());
    }
  }

  /** The {@code destination} command, which can also save its run. */
  @Command(name = "destination")
  public static final class Destination extends DestinationCommand {
    @Mixin private Switch dashboard = new Switch();
    @Mixin private SaveOptions save = new SaveOptions();

    @Override
    protected Config withOptions(Config config) {
      return save.applyTo(super.withOptions(config));
    }

    @Override
    protected AutoCloseable attach(RunningLink link) throws IOException {
      AutoCloseable page = dashboard.attach(link, node().name());
      save.attach(link, node().name());
      return () -> {
        try (page) {
          save.close();
        }
      };
    }
  }

  /** The {@code emulator} command. */
  @Command(name = "emulator")
  public static final class Emulator extends EmulatorCommand {
    @Mixin private Switch dashboard = new Switch();

    @Override
    protected AutoCloseable attach(RunningLink link) throws IOException {
      return dashboard.attach(link, "emulator");
    }
  }
}
