package io.coopsdr.node.run;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.node.telemetry.Supervision;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands of the source, the relay and the destination share. */
public abstract class NodeCommand implements Callable<Integer> {
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(names = "--json", description = "Print each event as a line of JSON.")
  private boolean json;

  protected abstract NodeId node();

  /** The configuration with this command's own options applied. */
  protected Config withOptions(Config config) {
    return config;
  }

  protected abstract Role newRole(Supervision supervision) throws IOException;

  /** Called before the node starts, for whatever watches it; the result is closed after it ends. */
  protected AutoCloseable attach(RunningLink link) throws IOException {
    return () -> {};
  }

  protected final boolean printsJson() {
    return json;
  }

  private Config ownConfig() {
    return Effects.of(withOptions(options.load()).checked()).running(node()).warned();
  }

  @Override
  public final Integer call() throws Exception {
    try (Supervision supervision = Supervision.open(node().name(), this::ownConfig, json);
        AutoCloseable watcher = attach(supervision)) {
      run(supervision);
    }
    return 0;
  }

  /**
   * Runs the node on this thread with the supervision's settings, as a program that embeds it does.
   */
  public final void run(Supervision supervision) throws IOException {
    try (Role role = newRole(supervision)) {
      NodeLoop.run(node(), role, supervision);
    }
  }
}
