package io.coopsdr.emulator;

import io.coopsdr.node.Program;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.node.telemetry.Supervision;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code emulator} program. */
@Command(
    name = "emulator",
    description = "Run the channel emulator that the nodes connect to, until Ctrl-C.",
    mixinStandardHelpOptions = true)
public class EmulatorCommand implements Callable<Integer> {
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(names = "--json", description = "Print the scene and the counts as JSON lines.")
  private boolean json;

  public static void main(String[] args) {
    Program.exit(new EmulatorCommand(), args);
  }

  /** Called at the start, for whatever watches the emulator; the result is closed at the end. */
  protected AutoCloseable attach(RunningLink link) throws IOException {
    return () -> {};
  }

  @Override
  public final Integer call() throws Exception {
    try (Supervision supervision =
            Supervision.open(
                "emulator", () -> Effects.of(options.load().checked()).warned(), json);
        EmulatorServer server = new EmulatorServer(supervision);
        AutoCloseable watcher = attach(supervision)) {
      if (System.getenv(JsonLines.SUPERVISOR_VARIABLE) == null) {
        supervision.say(
            "listening on " + supervision.config().get(EmulatorKeys.HOST) + ":" + server.port());
      }
      server.await();
    }
    return 0;
  }
}
