package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.JsonLines;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SummaryTest {
  private static JsonNode summary(int sent, int delivered, int lost, boolean interrupted) {
    ObjectNode source = JsonLines.event("summary").put("frames_sent", sent);
    ObjectNode destination =
        JsonLines.event("summary").put("frames_delivered", delivered).put("frames_lost", lost);
    return Summary.of(
        Config.defaults(), Map.of("source", source, "destination", destination), 1, interrupted);
  }

  @Test
  void framesUnderWayAtCtrlCAreNotLost() {
    assertThat(SummaryText.lines(summary(110, 95, 5, true)).get(0))
        .endsWith("100 sent, 95 delivered (5.00% lost); 10 more were under way");
  }

  @Test
  void anOutageBeforeCtrlCIsStillALoss() {
    assertThat(summary(10_000, 5000, 0, true).get("fer").asDouble()).isBetween(0.49, 0.5);
  }

  @Test
  void aRunThatEndsByItselfHasNothingUnderWay() {
    assertThat(summary(100, 90, 0, false).get("fer").asDouble()).isEqualTo(0.1);
  }
}
