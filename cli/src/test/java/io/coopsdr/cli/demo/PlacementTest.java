package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class PlacementTest {
  private static final Config PLACED =
      SmallLink.config("source.frames=10", "channel.fading=none", "channel.path_delays=0")
          .set("node.source.position=0, 0", "node.destination.position=(0.1 km, 0)")
          .set("node.relay1.position=[30, 40]", "node.relay2.position=60 m, -30 m")
          .set("channel.snr=20", "channel.reference_distance=50", "channel.path_loss_exponent=4");

  @Test
  void everyLinkFollowsTheLaw() throws IOException {
    List<Double> direct = new ArrayList<>();
    JsonNode relays =
        Demo.runOnThreads(
                PLACED.set("destination.direct_path=true"),
                link ->
                    link.listen(
                        event -> {
                          if (event.has("crc_ok") && event.get("relays").isEmpty()) {
                            direct.add(event.get("snr_db").asDouble());
                          }
                        }))
            .get("relays");

    // 20 − 40 log₁₀(d / 50) at 50, 67.1, 80.6, 50 and 100 m; each relay has half of the power.
    assertThat(relays.at("/0/phase1_snr_db").asDouble()).isCloseTo(20, within(0.7));
    assertThat(relays.at("/1/phase1_snr_db").asDouble()).isCloseTo(14.9, within(0.7));
    assertThat(relays.at("/0/snr_db").asDouble()).isCloseTo(11.7 - 3, within(0.7));
    assertThat(relays.at("/1/snr_db").asDouble()).isCloseTo(20 - 3, within(0.7));
    assertThat(direct.stream().mapToDouble(db -> db).average().orElseThrow())
        .isCloseTo(8, within(0.7));
  }

  @Test
  void relaysSideBySideStillHearTheSource() throws IOException {
    JsonNode summary = Demo.runOnThreads(PLACED.set("node.relay2.position=30, 40"), link -> {});

    assertThat(summary.get("frames_delivered").asInt()).isEqualTo(10);
    assertThat(summary.at("/relays/1/phase1_snr_db").asDouble()).isCloseTo(20, within(0.7));
  }

  @Test
  void aRelayBesideTheSilentDestinationKeepsItsGain() throws IOException {
    JsonNode summary = Demo.runOnThreads(PLACED.set("node.relay1.position=95, 0"), link -> {});
    assertThat(summary.at("/relays/0/phase1_snr_db").asDouble()).isCloseTo(8.8, within(0.7));
  }

  @Test
  void aMapThatGivesNoDistanceIsRefused() {
    assertThatThrownBy(() -> PLACED.set("link.relays=3").checked())
        .hasMessageContaining("set node.relay3.position");
    assertThatThrownBy(() -> PLACED.set("node.relay1.position=100,0").checked())
        .hasMessageContaining("relay1 and destination are both at 100, 0");
    for (String text : List.of("5", "1,2,3", "north,east", "1e9,0")) {
      assertThatThrownBy(() -> PLACED.set("node.relay1.position=" + text))
          .hasMessageContaining("node.relay1.position = " + text);
    }
  }

  @Test
  void aSweepMovesANodeOnAnAxisInMetres(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("map.toml"), PLACED.set("link.relays=1").toToml());
    CommandRun sweep =
        CommandRun.of(
            "sweep -c @map.toml --vary node.relay1.position=50:350:400,10 --no-known-channel @s",
            folder);

    assertThat(sweep.out()).contains("50,10: lost 0 of 10", "400,10: lost 10 of 10");
    assertThat(Files.readString(folder.resolve("s/report.html")))
        .contains("Position of relay1, x", ">400 m<", "relay1 at 400.0, 10.0 m");
  }
}
