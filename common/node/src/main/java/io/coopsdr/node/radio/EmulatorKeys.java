package io.coopsdr.node.radio;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.Section;
import java.util.List;

/** The {@code [emulator]} table: where the server is and how its clock runs. */
public final class EmulatorKeys {
  public static final Key<String> HOST =
      Key.text("emulator.host", "127.0.0.1", "The address at which the emulator listens.");
  public static final Key<Integer> PORT =
      Key.integer("emulator.port", "27500", 0, 65535, "Its TCP port; 0 picks a free one.")
          .presetTo("0");
  public static final Key<String> TOKEN =
      Key.secret("emulator.token", "A shared secret, required on any address but loopback.");
  public static final Key<Boolean> LOCKSTEP =
      Key.flag(
              "emulator.lockstep",
              false,
              "Run as fast as the slowest node, repeatably, instead of by the wall clock.")
          .onAnyRadio();
  public static final Key<Double> PATIENCE =
      Key.quantity(
              "emulator.patience",
              "",
              Quantity.SECONDS,
              0.05,
              86_400,
              "How long the clock waits for missing relays at the start, and for a stalled node in"
                  + " lockstep. Unset, 10 s when paced and 5 min in lockstep.")
          .presetTo("2 s", "1 min");

  public static final Section SECTION =
      new Section("The emulator's server", List.of(HOST, PORT, TOKEN, LOCKSTEP, PATIENCE));

  private EmulatorKeys() {}

  /** Giving up on a node that is only slow would make a lockstep run depend on the machine. */
  public static double patienceSeconds(Config config) {
    return config.find(PATIENCE).orElse(config.get(LOCKSTEP) ? 300.0 : 10.0);
  }
}
