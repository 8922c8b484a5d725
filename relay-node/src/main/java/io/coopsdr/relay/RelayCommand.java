package io.coopsdr.relay;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.run.NodeCommand;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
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
    return new Relay(node(), supervision);
  }
}
