package io.coopsdr.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TwoRelaysTest {
  @Test
  void theMessageArrivesFromBothRelays() {
    assertThat(TwoRelays.relay("hello"))
        .singleElement()
        .satisfies(frame -> assertThat(frame.payload()).asString(UTF_8).isEqualTo("hello"))
        .satisfies(frame -> assertThat(frame.relays()).hasSize(2));
  }
}
