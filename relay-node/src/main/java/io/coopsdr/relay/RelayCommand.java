package io.coopsdr.relay;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.run.NodeCommand;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code relay} command. */
@Command(
    name = "relay",
    description = "Decode the source's frames and forward them, until stopped.",
    mixinStandardHelpOptions = true)
public class RelayCommand extends NodeCommand {
  @Option(
      names = "--id",
      required = true,
      paramLabel = "K",
      description = "Which relay this is, counted from 1.")
  private int id;

  /** For the command line, which sets the id. */
  public RelayCommand() {}

  /** For a program that embeds the relay of this id. */
  public RelayCommand(int id) {
    this.id = id;
  }

  public static void main(String[] args) {
    Program.exit(new RelayCommand(), args);
  }

  @Override
  protected NodeId node() {
    return NodeId.relay(id);
  }

  @Override
  protected Role newRole(Supervision supervision) {
    int relays = supervision.config().get(LinkKeys.RELAYS);
    if (node().index() > relays) {
      throw new BadInputException(
          "there is no relay %d, since link.relays is %d; change one of them"
              .formatted(id, relays));
    } else if (RelayKeys.follow(supervision.config(), RelayKeys.Strategy.AMPLIFY)) {
      return new AmplifyingRelay(node(), supervision);
    } else if (supervision.config().get(LinkKeys.TWO_WAY)) {
      return new TwoWayRelay(node(), supervision);
    }
    return new Relay(node(), supervision);
  }
}
