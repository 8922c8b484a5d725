package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The real programs on threads, through the emulator in lockstep. */
@Timeout(120)
class LinkTest {
  private final List<JsonNode> frames = new ArrayList<>();
  @TempDir Path folder;

  static List<String> schemes() {
    return Schemes.names();
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void everySchemeCarriesAFile(String scheme) throws IOException {
    Path original = SmallLink.randomFile(folder, 700);
    JsonNode summary = run(file(original).set("link.scheme=" + scheme, "source.repair=0.1"));
    assertThat(folder.resolve("copy")).hasSameBinaryContentAs(original);
    assertThat(summary.get("bytes_delivered").asInt()).isEqualTo(700);
    assertThat(summary.get("late_bursts").asInt()).isZero();
  }

  @Test
  void aPipeArrivesWholeAndItsHashAgrees() throws IOException {
    Path original = SmallLink.randomFile(folder, 3000);
    InputStream standardInput = System.in;
    try (InputStream pipe = Files.newInputStream(original)) {
      System.setIn(pipe);
      run(file(original).set("source.send=-"));
    } finally {
      System.setIn(standardInput);
    }
    assertThat(folder.resolve("copy")).hasSameBinaryContentAs(original);
  }

  @Test
  void aSeedRepeatsEveryFrameAndTheSummary() throws IOException {
    Config config = pattern(20, "channel.relays-destination.snr=6", "link.seed=7");
    JsonNode summary = run(config);
    List<JsonNode> first = List.copyOf(frames);
    assertThat(run(config)).isEqualTo(summary);
    assertThat(frames).isEqualTo(first);
    assertThat(summary.get("frames_delivered").asInt()).isBetween(1, 19);
    assertThat(summary.get("bit_errors").asInt())
        .isEqualTo(frames.stream().mapToInt(frame -> frame.path("bit_errors").asInt()).sum());
    run(config.set("link.seed=8"));
    assertThat(frames).isNotEqualTo(first);
  }

  /** Over the lead of 0.3 s, the two crystals alone would put the relays 12 samples apart. */
  @Test
  void estimatesMatchTheSceneWithCrystalsFarApart() throws IOException {
    Config config =
        pattern(6, "channel.fading=none", "channel.path_delays=0", "schedule.lead=0.3")
            .set("node.relay1.ppm=-40", "node.relay2.ppm=40", "relay.relay2.precorrect=false")
            .set("node.destination.ppm=100", "radio.destination.ppm=100");
    JsonNode relays = run(config).get("relays");
    assertThat(relays.at("/0/phase1_cfo_hz").asDouble()).isCloseTo(44 * 200, within(20.0));
    assertThat(relays.at("/0/cfo_hz").asDouble()).isCloseTo(4 * 200, within(20.0));
    assertThat(relays.at("/1/cfo_hz").asDouble()).isCloseTo(40 * 200, within(20.0));
    assertThat(relays.at("/1/set_cfo_hz").asDouble()).isEqualTo(40 * 200);
    assertThat(relays.at("/1/delay_samples").asDouble()).isCloseTo(2.5, within(1.0));
  }

  @Test
  void eachFrameComesOnceThroughSlotsSkewAndADirectPath() throws IOException {
    for (String setting :
        List.of(
            "schedule.slot_per_relay=true",
            "node.relay2.skew=9ms",
            "destination.direct_path=true")) {
      JsonNode summary =
          run(pattern(6, setting, "channel.fading=none", "channel.source-destination.snr=25"));
      assertThat(frames.stream().map(frame -> frame.get("sequence").asInt()))
          .containsExactly(0, 1, 2, 3, 4, 5);
      assertThat(summary.at("/relays/1/frames").asInt())
          .isEqualTo(summary.at("/relays/0/frames").asInt())
          .isPositive();
    }
  }

  @Test
  void theDirectPathRescuesFramesThatNeitherPhaseDeliversAlone() throws IOException {
    Config config =
        pattern(20, "link.relays=1", "channel.fading=none", "channel.path_delays=0")
            .set("channel.source-destination.snr=0", "channel.relays-destination.snr=0");
    int relayed = run(config).get("frames_delivered").asInt();
    JsonNode alone = run(config.set("link.relays=0"));
    JsonNode combined = run(config.set("destination.direct_path=true"));
    assertThat(alone.get("ber").asDouble()).isBetween(1e-3, 0.4);
    assertThat(combined.get("frames_delivered").asInt())
        .isGreaterThan(relayed + alone.get("frames_delivered").asInt() + 3);
  }

  @Test
  void aRelayForwardsNothingThatFailsItsCheck() throws IOException {
    JsonNode summary =
        run(
            pattern(
                    6,
                    "channel.fading=none",
                    "channel.path_delays=0",
                    "link.rate=54",
                    "channel.snr=30")
                .set("channel.source-relay2.snr=8"));
    assertThat(summary.at("/relays/1/frames_forwarded").asInt()).isZero();
    assertThat(summary.get("frames_delivered").asInt()).isEqualTo(6);
  }

  @Test
  void theSchemeChangesInMidRun() throws IOException {
    List<String> delivering = new ArrayList<>();
    JsonNode summary =
        Demo.runOnThreads(
            pattern(400),
            link ->
                link.listen(
                    event -> {
                      if (event.path("crc_ok").asBoolean()) {
                        delivering.add(event.get("sequence").asText());
                        if (delivering.size() == 1) {
                          link.change("link.scheme=stfbc");
                        }
                      }
                    }));
    assertThat(summary.get("scheme").asText()).isEqualTo("stfbc");
    assertThat(delivering).containsAnyOf("397", "398", "399").doesNotHaveDuplicates();
  }

  @Test
  void aFileCutShortOrLostAltogetherNeverAppears() throws IOException {
    Config config = file(SmallLink.randomFile(folder, 2000)).set("source.frames=5");
    assertThatThrownBy(() -> run(config.set("destination.stay=true")))
        .hasMessageContaining("of 2000 bytes are missing");
    assertThatThrownBy(() -> run(config.set("relay.enabled=false")))
        .hasMessageContaining("all of the data is missing");
    assertThat(folder.toFile().list()).containsExactly("original");
  }

  @Test
  void badFilesAreRefusedBeforeAnythingStarts() throws IOException {
    Config config = file(SmallLink.randomFile(folder, 10));
    assertThatThrownBy(() -> run(config.set("source.send=" + folder.resolve("none"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> run(config.set("destination.output=")))
        .hasMessageContaining("--output");
    assertThatThrownBy(() -> run(config.set("destination.output=", "destination.udp=9")))
        .hasMessageContaining("a file cannot leave as datagrams");
    assertThatThrownBy(() -> run(config.set("source.send=", "source.udp=0")))
        .hasMessageContaining("datagrams cannot go into a file");
    Files.writeString(folder.resolve("copy"), "old");
    assertThatThrownBy(() -> run(config)).hasMessageContaining("--force");
    assertThat(folder.resolve("copy")).hasContent("old");
  }

  private Config file(Path original) {
    return SmallLink.config(
        "source.send=" + original, "destination.output=" + folder.resolve("copy"));
  }

  private static Config pattern(int frames, String... settings) {
    return SmallLink.config(settings).set("source.frames=" + frames);
  }

  private JsonNode run(Config config) throws IOException {
    frames.clear();
    return Demo.runOnThreads(
        config,
        link ->
            link.listen(
                event -> {
                  if (event.get("event").asText().equals("frame")) {
                    frames.add(event);
                  }
                }));
  }
}
