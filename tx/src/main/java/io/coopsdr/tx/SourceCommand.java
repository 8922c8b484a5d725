package io.coopsdr.tx;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.internal.TwoWayEnd;
import io.coopsdr.node.run.NodeCommand;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.InputOptions;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code source} command. */
@Command(
    name = "source",
    description = "Send a file, a pipe, datagrams or a test pattern.",
    mixinStandardHelpOptions = true)
public class SourceCommand extends NodeCommand {
  @Mixin private InputOptions input = new InputOptions();

  public static void main(String[] args) {
    Program.exit(new SourceCommand(), args);
  }

  @Override
  protected NodeId node() {
    return NodeId.SOURCE;
  }

  @Override
  protected Config withOptions(Config config) {
    return input.applyTo(config);
  }

  @Override
  protected Role newRole(Supervision supervision) throws IOException {
    return supervision.config().get(LinkKeys.TWO_WAY)
        ? new TwoWayEnd(node(), supervision, TwoWayEnd.Observer.NONE)
        : new Source(supervision);
  }
}
