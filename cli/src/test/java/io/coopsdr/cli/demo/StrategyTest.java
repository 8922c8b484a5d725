package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class StrategyTest {
  private static final Config AMPLIFY = SmallLink.config("relay.strategy=amplify");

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
  void aStrategyThatTheLinkCannotServeIsRefusedWithTheReason() {
    assertThatThrownBy(() -> Demo.resolve(SmallLink.config("relay.strategy=select")))
        .hasMessageContainingAll("no way back", "--two-way");
    assertThatThrownBy(() -> Demo.resolve(AMPLIFY.set("link.two_way=true")))
        .hasMessageContaining("needs a one-way link");
    assertThatThrownBy(() -> AMPLIFY.setWhileRunning("relay.strategy=decode"))
        .hasMessageContaining("mid-run");
  }
}
