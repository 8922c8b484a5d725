package io.coopsdr.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.Interference.Kind;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class InterferenceLogTest {
  private static final Interference CLICKS =
      new Interference(Kind.CLICKS, 0, 1, 1, 1e-4, 7.5e-4, 2.5e-4);

  private static Interference neighbour(double power) {
    return new Interference(Kind.NEIGHBOUR, -0.46, 0.038, power, 1e-4, 0.5, 1e-5);
  }

  @Test
  void tellsOfEachOnceAndKeepsItsWorst() {
    Iterator<List<Interference>> readings =
        List.<List<Interference>>of(
                List.of(neighbour(0.01)), List.of(CLICKS, neighbour(0.1)), List.of())
            .iterator();
    List<String> told = new ArrayList<>();
    InterferenceLog log = new InterferenceLog(2e6, readings::next, told::add);
    for (long samples = 0; samples < 1_300_000; samples += 4000) {
      log.advance(samples);
    }

    assertThat(told)
        .containsExactly(
            "interference: a neighbour at -920 kHz, 76 kHz wide, 20 dB over the noise, seen 50% of"
                + " the time in 20 bursts a second",
            "interference: 500 clicks a second, 3.0 samples long, 40 dB over the noise");
    ArrayNode entries = JsonNodeFactory.instance.arrayNode();
    log.addLatestTo(entries);
    assertThat(entries).isEmpty();
    log.addAllTo(entries);
    assertThat(entries).hasSize(2);
    assertThat(entries.get(0).toString())
        .isEqualTo(
            "{\"kind\":\"neighbour\",\"offset_hz\":-920000,\"width_hz\":76000,\"duty\":0.5,"
                + "\"level_db\":-10.0,\"over_noise_db\":30.0,\"per_second\":20.0}");
  }
}
