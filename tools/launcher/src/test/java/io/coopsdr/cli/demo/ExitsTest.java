package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.telemetry.JsonLines;
import org.junit.jupiter.api.Test;

class ExitsTest {
  private final Exits exits = new Exits();

  @Test
  void aDestinationKilledWhileItWindsUpFailsTheRunUnlessTheUserAskedForThat() {
    exits.add("source", exit(0));
    assertThat(exits.error(false)).isEmpty();
    exits.add("destination", exit(137));
    assertThat(exits.error(false)).isEqualTo("destination was ended by signal 9");
    assertThat(exits.error(true)).isEmpty();
  }

  @Test
  void theFirstFaultComesBeforeWhatIsMissing() {
    exits.add("source", exit(137));
    exits.blame("source");
    exits.add("destination", exit(1).put("error", "9 bytes are missing"));
    assertThat(exits.error(false)).isEqualTo("source was ended by signal 9; 9 bytes are missing");
  }

  private static ObjectNode exit(int status) {
    return JsonLines.event("exit").put("status", status);
  }
}
