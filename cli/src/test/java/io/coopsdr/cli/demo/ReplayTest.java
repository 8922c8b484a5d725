package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class ReplayTest {
  private static final String HEADING = "frame,start,relay,domain,index,re,im,sequence,snr_db\n";

  /** Frame 2 was never found, and relay 2 was not heard in frame 1. */
  private static final String ROWS =
      """
      0,1000,1,delay,0,0.1,0,0,20
      0,1000,2,delay,3,0,0.1,0,14
      1,2000,1,delay,0,0.1,0,1,20
      2,4000,1,delay,0,0.1,0,3,20
      2,4000,2,delay,3,0,0.1,3,14
      """;

  @TempDir Path folder;
  private final List<String> messages = new ArrayList<>();
  private final Set<Integer> arrived = new TreeSet<>();

  private JsonNode run(Config config) throws IOException {
    arrived.clear();
    return Demo.runOnThreads(
        config,
        link ->
            link.listen(
                event -> {
                  if (event.path("crc_ok").asBoolean()) {
                    arrived.add(event.get("sequence").asInt());
                  }
                  messages.add(event.path("text").asText());
                }));
  }

  private Config replaying(byte[] file) throws IOException {
    Path path = Files.write(Files.createTempFile(folder, "channels", ".csv"), file);
    return SmallLink.config("source.frames=8", "channel.replay=" + path);
  }

  private Config replaying(String file) throws IOException {
    return replaying(file.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void aReplayWithOtherNoiseLosesTheRecordedRunsFrames() throws IOException {
    for (String scheme : List.of("sf", "wifi")) {
      Config link =
          SmallLink.config("source.frames=80", "link.relays=" + (scheme.equals("sf") ? 2 : 0));
      String capture = folder.resolve(scheme + ".cf32").toString();
      run(link.set("channel.snr=7", "recording.destination.capture=" + capture));
      Set<Integer> recorded = Set.copyOf(arrived);
      String file = scheme + (scheme.equals("sf") ? ".csv" : ".jsonl");
      CommandRun.of(
          "decode --scheme %s --sample-rate 500k --channels @%s %s"
              .formatted(scheme, file, capture),
          folder);

      run(link.set("link.seed=9", "channel.replay=" + folder.resolve(file)));
      assertThat(recorded).hasSizeBetween(35, 68);
      assertThat(arrived.size()).isCloseTo(recorded.size(), within(6));
      assertThat(arrived.stream().filter(frame -> !recorded.contains(frame))).hasSizeLessThan(7);
    }
  }

  @Test
  void everySchemeGetsTheSameAirAndIsToldWhatItLacks() throws IOException {
    for (String scheme : List.of("sf", "stfbc")) {
      JsonNode relays = run(replaying(HEADING + ROWS).set("link.scheme=" + scheme)).get("relays");
      assertThat(arrived).containsExactly(0, 1, 3, 4, 5, 7);
      assertThat(relays.at("/0/snr_db").asDouble()).isCloseTo(20, within(1.0));
      assertThat(relays.at("/1/snr_db").asDouble()).isCloseTo(14, within(1.0));
      assertThat(relays.at("/1/delay_samples").asDouble()).isCloseTo(3, within(0.8));
    }
    assertThat(String.join("\n", messages))
        .contains("plays 4 frames", "never found (1,", "relay2 in 1 of");
  }

  @Test
  void theLevelIsTheRecordedOneUnlessSnrIsAskedFor() throws IOException {
    Config config = replaying(HEADING + ROWS).set("channel.relays-destination.snr=12");
    assertThat(Effects.of(config).idle()).containsOnlyKeys("channel.relays-destination.snr");
    JsonNode relays = run(config.set("channel.replay_level=snr")).get("relays");
    // The file's mean is (3 · 100 + 2 · 25) / 4, or 19.4 dB.
    assertThat(relays.at("/0/snr_db").asDouble()).isCloseTo(20 - 7.4, within(1.0));
  }

  @Test
  void aSpreadsheetsCopyPlaysToo() throws IOException {
    String saved = (HEADING + ROWS).replace(',', ';').replace('.', ',').replace("\n", "\r\n");
    run(replaying(saved.getBytes(StandardCharsets.UTF_16)));
    assertThat(arrived).containsExactly(0, 1, 3, 4, 5, 7);
  }

  @Test
  void aFileThatCannotPlayIsRefusedWithTheCause() throws IOException {
    Map<String, String> causes =
        Map.of(
            HEADING,
            "holds no channel",
            "a,b\n1,2\n",
            "no heading",
            HEADING + ROWS + ROWS,
            "line 7: frame 0 has index 0 twice",
            HEADING + "0,0,1,delay,0,NaN,0,0,9\n",
            "line 2: re is 'NaN'",
            HEADING + "0,0,1,delay,0,0,0,0,9\n",
            "gains are zero",
            HEADING + "0,0,1,delay,0,1,0,0,9\n",
            "no channel of relay2",
            "{\"version\":2}\n",
            "version 2");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Config config = replaying(cause.getKey());
      assertThatThrownBy(() -> Demo.resolve(config))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(cause.getValue());
    }
    assertThatThrownBy(() -> Demo.resolve(SmallLink.config("channel.replay=" + folder)))
        .hasMessageContaining("no such file");
  }
}
