package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.dashboard.Dashboard;
import io.coopsdr.cli.demo.internal.DemoSettings;
import io.coopsdr.cli.experiment.SaveOptions;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.DashboardKeys;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.node.traffic.InputOptions;
import io.coopsdr.node.traffic.OutputOptions;
import io.coopsdr.node.traffic.Traffic;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code demo} command. */
@Command(
    name = "demo",
    sortOptions = false,
    description = {
      "Run a whole link on this machine: source, relays, destination and emulator.",
      "Without an input it sends "
          + DemoSettings.PATTERN_FRAMES
          + " frames of the test pattern, and more above 2 MS/s."
    })
public final class DemoCommand implements Callable<Integer> {
  private static final long SHARED_HEAP_BYTES = 400 << 20;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(names = "--scheme", paramLabel = "S", description = "The relays' code (default: sf).")
  private @Nullable String scheme;

  @Option(
      names = "--mode",
      paramLabel = "N",
      description = "A mode that 'coopsdr modes' lists (default: format 1).")
  private @Nullable String mode;

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "How many relays (default: 2); 0 gives a direct link.")
  private @Nullable String relays;

  @Option(names = "--sample-rate", paramLabel = "R", description = "Such as 2M, the default.")
  private @Nullable String sampleRate;

  @Mixin private InputOptions input = new InputOptions();
  @Mixin private OutputOptions output = new OutputOptions();

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the fading and the noise.")
  private @Nullable String seed;

  @Option(names = "--fast", description = "Run in lockstep: repeatable, and as fast as possible.")
  private boolean fast;

  @Option(names = "--json", description = "Print a JSON line for each frame, then the summary.")
  private boolean json;

  @Option(names = "--events", description = "As --json, with every event of every program.")
  private boolean events;

  @Option(
      names = "--processes",
      description = "Give each program a process of its own, as radios and --events also do.")
  private boolean processes;

  @Option(names = "--no-dashboard", description = "Do not serve the live dashboard.")
  private boolean noDashboard;

  @Mixin private SaveOptions save = new SaveOptions();

  private @Nullable Dashboard dashboard;

  @Override
  public Integer call() throws IOException {
    Config config =
        output
            .applyTo(input.applyTo(options.load()), json || events)
            .withOption(LinkKeys.SCHEME, scheme)
            .withOption(LinkKeys.MODE, mode)
            .withOption(LinkKeys.RELAYS, relays)
            .withOption(LinkKeys.SAMPLE_RATE, sampleRate)
            .withOption(LinkKeys.SEED, seed)
            .withOption(EmulatorKeys.LOCKSTEP, fast ? "true" : null);
    try (SaveOptions saved = save) {
      Config saving = save.applyTo(config);
      Effects effects = DemoSettings.effects(config, Demo.resolve(saving));
      (noDashboard ? effects.without(DashboardKeys.SECTION, "--no-dashboard is given") : effects)
          .warn(spec.commandLine().getErr());
      if (needsProcesses(saving)) {
        Demo.run(saving, this::attach);
      } else {
        Demo.runOnThreads(saving, this::attach);
      }
    } finally {
      if (dashboard != null) {
        dashboard.close();
      }
    }
    return 0;
  }

  /**
   * One process compiles the modems once instead of once a node. But readers of the events are
   * promised a process id for each program, a radio's driver must be killable by itself, and a
   * small heap was meant for one node.
   */
  private boolean needsProcesses(Config config) {
    boolean smallHeap = Runtime.getRuntime().maxMemory() < SHARED_HEAP_BYTES;
    return processes || events || smallHeap || !Demo.isEmulated(config);
  }

  private void attach(RunningLink link) {
    CommandLine line = spec.commandLine();
    link.listen(new Progress(link, line.getErr()));
    PrintWriter out = Traffic.writesStandardOutput(link.config()) ? line.getErr() : line.getOut();
    link.listen(event -> print(event, out));
    save.attach(link, Demo.NAME);
    if (!noDashboard) {
      try {
        dashboard = new Dashboard(link, Dashboard.DEMO);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      line.getErr().println("Dashboard: " + dashboard.address());
    }
  }

  private void print(ObjectNode event, PrintWriter out) {
    String kind = event.path("event").asText();
    boolean isSummary = kind.equals("summary") && event.path("node").asText().equals(Demo.NAME);
    if (events || (json && (isSummary || kind.equals("frame")))) {
      out.println(event);
    } else if (isSummary && event.path("frames_sent").asLong() > 0) {
      SummaryText.lines(event).forEach(out::println);
    }
    out.flush();
    // System.out keeps its errors to itself, so an endless demo would outlive its reader.
    if (System.out.checkError()) {
      throw new UncheckedIOException(
          new IOException(
              "cannot write standard output: its reader has gone, or the disk is full"));
    }
  }
}
