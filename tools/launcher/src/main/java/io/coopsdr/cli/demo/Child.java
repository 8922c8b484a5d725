package io.coopsdr.cli.demo;

import io.coopsdr.emulator.EmulatorCommand;
import io.coopsdr.relay.RelayCommand;
import io.coopsdr.rx.DestinationCommand;
import io.coopsdr.tx.SourceCommand;
import java.util.Arrays;

/** Starts one of the demo's programs, without the cost of setting up every other command. */
final class Child {
  private Child() {}

  public static void main(String[] args) {
    String[] rest = Arrays.copyOfRange(args, 1, args.length);
    switch (args[0]) {
      case "source" -> SourceCommand.main(rest);
      case "relay" -> RelayCommand.main(rest);
      case "destination" -> DestinationCommand.main(rest);
      default -> EmulatorCommand.main(rest);
    }
  }
}
