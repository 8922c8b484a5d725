package io.coopsdr.node.telemetry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import java.util.function.Consumer;

/** A running demo or a single running program, as a dashboard or a run log sees it. */
public interface RunningLink {
  /** The settings now in force. */
  Config config();

  /**
   * Adds a listener for events, each with the fields {@code event} and {@code node}. It is called
   * on one thread at a time, never a modem's, and must not change the event.
   */
  void listen(Consumer<ObjectNode> listener);

  /**
   * Applies {@code KEY=VALUE} assignments while the link runs.
   *
   * @throws io.coopsdr.phy.BadInputException if they are refused, in which case nothing changes
   */
  void change(String... assignments);
}
