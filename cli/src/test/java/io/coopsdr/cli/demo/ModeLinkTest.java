package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Format 2 through the real programs and the emulator's 8-bit radios, in lockstep. */
@Timeout(120)
class ModeLinkTest {
  private static final Config STEADY = SmallLink.config("channel.fading=none", "channel.snr=32");

  private final List<JsonNode> frames = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "sf, 1, link.outer_code=false",
    "sf, 12, link.relays=2",
    "stfbc, 12, schedule.slot_per_relay=true",
    "dsttc, 9, link.relays=2",
    "zp, 12, schedule.regroup=true"
  })
  void aModeLosesNothingOnSteadyLinks(String scheme, int mode, String setting) throws IOException {
    JsonNode summary =
        run(STEADY.set("link.scheme=" + scheme, "link.mode=" + mode, "source.frames=12", setting));
    assertThat(summary.get("mode").asInt()).isEqualTo(mode);
    assertThat(summary.get("frames_delivered").asInt()).isEqualTo(12);
    assertThat(summary.at("/relays/1/frames").asInt()).isEqualTo(12);
    assertThat(modesHeard()).containsExactly(mode);
  }

  @Test
  void aFasterModeShortensThePeriod() throws IOException {
    Config config = STEADY.set("source.frames=2");
    double usual = run(config).get("air_seconds").asDouble();
    assertThat(run(config.set("link.mode=7")).get("air_seconds").asDouble())
        .isLessThan(0.9 * usual);
  }

  @Test
  void theDirectPathIsCombinedWithAMode() throws IOException {
    Config config =
        STEADY
            .set("link.mode=4", "link.relays=1", "channel.path_delays=0", "source.frames=12")
            .set("channel.source-destination.snr=0", "channel.relays-destination.snr=1");
    int apart =
        run(config).get("frames_delivered").asInt()
            + run(config.set("link.relays=0")).get("frames_delivered").asInt();
    JsonNode combined = run(config.set("destination.direct_path=true"));
    assertThat(combined.get("frames_delivered").asInt()).isGreaterThan(apart + 3);
  }

  @Test
  void aSweepGivesEachModeItsRateAndItsKnownChannel(@TempDir Path folder) throws IOException {
    String small = " --set " + String.join(" --set ", SmallLink.SETTINGS);
    CommandRun run =
        CommandRun.of("sweep --vary snr=30 --vary mode=0,7 --frames 2 @s" + small, folder);
    assertThat(run.status()).as(run.err()).isZero();
    List<String> rows = Files.readAllLines(folder.resolve("s/report.csv"));
    assertThat(rows.get(1)).contains("coopsdr sim sf").doesNotContain("--mode");
    assertThat(rows.get(2)).containsPattern("coopsdr sim sf.* --mode.7");
    Set<String> rates =
        Pattern.compile("[\\d.]+ bit/sample")
            .matcher(Files.readString(folder.resolve("s/report.html")))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toSet());
    assertThat(rates).hasSize(2);
  }

  @Test
  void aModeThatCannotBeSentIsRefusedWithTheReason() {
    assertThatThrownBy(() -> Demo.resolve(STEADY.set("link.scheme=dsttc", "link.mode=12")))
        .hasMessageContainingAll("link.mode = 12", "dsttc has no mode 12", "choose 1 (", "9 (");
    assertThatThrownBy(() -> Demo.resolve(STEADY.set("link.mode=fast")))
        .hasMessageContainingAll("no mode 'fast'", "12 (64qam");
    assertThatThrownBy(() -> Demo.resolve(STEADY.set("link.mode=auto")))
        .hasMessageContaining("two-way link");
  }

  private List<Integer> modesHeard() {
    return frames.stream().map(frame -> frame.get("mode").asInt()).distinct().toList();
  }

  private JsonNode run(Config config) throws IOException {
    frames.clear();
    return Demo.runOnThreads(
        config,
        link ->
            link.listen(
                event -> {
                  if (event.get("event").asText().equals("frame") && event.has("mode")) {
                    frames.add(event);
                  }
                }));
  }
}
