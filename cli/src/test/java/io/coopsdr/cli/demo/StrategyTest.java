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
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class StrategyTest {
  private static final Config AMPLIFY = SmallLink.config("relay.strategy=amplify");

  private static final Config SELECT =
      SmallLink.config("relay.strategy=select", "link.two_way=true", "source.frames=30")
          .set("link.frame_bytes=256", "link.rate=12", "link.mode=0", "link.max_skew=1ms")
          .set("schedule.lead=8ms", "destination.timeout=5s");

  private static JsonNode run(Config config) throws IOException {
    return Demo.runOnThreads(config, link -> {});
  }

  @Test
  void amplifyingRelaysCarryAFileThroughTheDemosScene(@TempDir Path folder) throws IOException {
    Path original = SmallLink.randomFile(folder, 3000), copy = folder.resolve("copy");
    JsonNode summary = run(AMPLIFY.set("source.send=" + original, "destination.output=" + copy));
    assertThat(copy).hasSameBinaryContentAs(original);
    assertThat(summary.get("fer").asDouble()).isLessThan(0.05);
    assertThat(summary.get("strategy").asText()).isEqualTo("amplify");
  }

  @Test
  void amplifiedCopiesAreToldApartAndCombinedDespiteClocksAndJitter() throws IOException {
    Config weak =
        AMPLIFY
            .set("source.frames=20", "channel.fading=none", "channel.path_delays=0")
            .set("node.relays.jitter=200us", "channel.relays-destination.snr=5")
            .set("channel.source-destination.snr=1", "destination.direct_path=true");
    JsonNode summary = run(weak);
    assertThat(summary.get("frames_delivered").asInt()).isGreaterThan(18);
    for (JsonNode relay : summary.get("relays")) {
      assertThat(relay.get("frames_forwarded").asInt()).isEqualTo(20);
      assertThat(relay.get("phase1_snr_db").asDouble()).isCloseTo(25, within(1.0));
      assertThat(relay.get("snr_db").asDouble()).isCloseTo(2, within(1.0));
    }
  }

  @Test
  void eachDirectionSelectsTheRelayWhoseWeakerHopIsBest() throws IOException {
    JsonNode summary =
        run(
            SELECT.set(
                "link.relays=3",
                "channel.path_delays=0",
                "channel.fading=none",
                "channel.source-relay1.snr=8",
                "channel.relay2-destination.snr=8",
                "channel.relay3-destination.snr=16",
                "channel.relay3-source.snr=-20"));
    assertThat(summary.get("fer").asDouble()).isZero();
    JsonNode chosen = summary.at("/relays/2");
    assertThat(chosen.get("frames_forwarded").asDouble())
        .isGreaterThan(0.8 * summary.get("frames_sent").asDouble());
    // It has all of the power, and the others still measure their first hops.
    assertThat(chosen.get("snr_db").asDouble()).isCloseTo(16, within(1.0));
    assertThat(summary.at("/relays/0/phase1_snr_db").asDouble()).isCloseTo(8, within(1.0));
    assertThat(
            summary.get("relays").findValues("frames_forwarded").stream()
                .mapToLong(JsonNode::asLong)
                .sum())
        .isEqualTo(summary.get("frames_sent").asLong());
  }

  @Test
  void aSelectedRelayThatIsCutOffIsReplaced() throws IOException {
    AtomicInteger frames = new AtomicInteger();
    JsonNode summary =
        Demo.runOnThreads(
            SELECT.set("source.frames=60", "channel.fading=none", "channel.source-relay2.snr=12"),
            link ->
                link.listen(
                    event -> {
                      if (event.has("crc_ok") && frames.incrementAndGet() == 10) {
                        link.change("channel.relay1-destination.snr=-30");
                      }
                    }));
    assertThat(summary.at("/relays/1/frames_forwarded").asInt()).isGreaterThan(10);
    assertThat(summary.get("fer").asDouble()).isLessThan(0.3);
  }

  @Test
  void aSweepLeavesOutAPointAtWhichTheLinkNeverConnects(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("c.toml"),
        SELECT.set("link.relays=1", "link.sample_rate=2M", "source.frames=3").toToml());
    CommandRun sweep = CommandRun.of("sweep -c @c.toml --vary snr=-30,30 @s", folder);
    assertThat(sweep.out()).contains("snr=-30: left out, since the two-way link", "snr=30: lost");
    assertThat(sweep.status()).isZero();
  }

  @Test
  void aStrategyThatTheLinkCannotServeIsRefusedWithTheReason() {
    assertThatThrownBy(() -> Demo.resolve(SmallLink.config("relay.strategy=select")))
        .hasMessageContainingAll("no way back", "--two-way");
    assertThatThrownBy(() -> Demo.resolve(SELECT.set("relay.strategy=amplify")))
        .hasMessageContaining("needs a one-way link");
    assertThatThrownBy(() -> AMPLIFY.setWhileRunning("relay.strategy=decode"))
        .hasMessageContaining("mid-run");
  }
}
