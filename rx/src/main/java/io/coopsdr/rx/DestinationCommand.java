package io.coopsdr.rx;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.internal.TwoWayEnd;
import io.coopsdr.node.run.NodeCommand;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.OutputOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code destination} command. */
@Command(
    name = "destination",
    description = "Receive what the relays forward, until the source has finished.",
    mixinStandardHelpOptions = true)
public class DestinationCommand extends NodeCommand {
  @Mixin private OutputOptions output = new OutputOptions();

  public static void main(String[] args) {
    Program.exit(new DestinationCommand(), args);
  }

  @Override
  protected NodeId node() {
    return NodeId.DESTINATION;
  }

  @Override
  protected Config withOptions(Config config) {
    return output.applyTo(config, printsJson());
  }

  @Override
  protected Role newRole(Supervision supervision) {
    try {
      return supervision.config().get(LinkKeys.TWO_WAY)
          ? new TwoWayEnd(node(), supervision, new FrameEvents(supervision))
          : new Destination(supervision);
    } catch (IOException e) {
      throw new UncheckedIOException(e); // Subclasses rely on this method's signature.
    }
  }
}
