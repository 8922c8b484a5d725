package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import java.util.List;
import java.util.Optional;

/**
 * Makes the rows of a two-way run's timeline from the reports of its ends. Each end counts seconds
 * from its own start, so one of them keeps the time, and a row has the other's latest report.
 */
final class Timeline {
  private static final String SOURCE = NodeId.SOURCE.name();
  private static final String DESTINATION = NodeId.DESTINATION.name();

  private final String timekeeper;
  private final ObjectNode row = JsonNodeFactory.instance.objectNode().putNull("seconds");

  /**
   * @param finalNode the program that saves the run
   */
  Timeline(String finalNode) {
    timekeeper = finalNode.equals(SOURCE) ? SOURCE : DESTINATION;
  }

  /** Takes a status or a summary, and gives the row that it completes. */
  Optional<ObjectNode> add(JsonNode report) {
    String node = report.path("node").asText();
    if (node.equals(SOURCE)) {
      copy(report, "bytes_delivered", "return_bytes_delivered");
      List.of("retransmissions", "round_trip_ms", "mode", "rate", "return_mode", "return_rate")
          .forEach(name -> copy(report, name, name));
    } else if (node.equals(DESTINATION)) {
      copy(report, "bytes_delivered", "bytes_delivered");
      copy(report, "retransmissions", "return_retransmissions");
    }
    if (!node.equals(timekeeper)) {
      return Optional.empty();
    }
    copy(report, "seconds", "seconds");
    copy(report, "connected", "connected");
    return Optional.of(row.deepCopy());
  }

  private void copy(JsonNode report, String from, String to) {
    row.set(to, report.get(from));
  }
}
