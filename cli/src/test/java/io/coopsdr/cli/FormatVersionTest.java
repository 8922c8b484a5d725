package io.coopsdr.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.phy.Schemes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files made at each format version, which every later release must open. Never make them anew: a
 * change of format gets a new version and a new folder beside this one.
 */
class FormatVersionTest {
  private static final Path RECORDINGS = Path.of("src/test/resources/format-1");

  static Stream<String> waveforms() {
    return Stream.concat(Stream.of("wifi"), Schemes.names().stream());
  }

  @ParameterizedTest
  @MethodSource("waveforms")
  void aRecordingOfVersionOneDecodes(String waveform, @TempDir Path folder) throws IOException {
    String recording = RECORDINGS.resolve(waveform + ".sigmf-meta").toString();
    CommandRun run = CommandRun.of("decode --json --output @message.txt " + recording, folder);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.lines().get(0).path("relays")).hasSize(waveform.equals("wifi") ? 0 : 2);
    assertThat(folder.resolve("message.txt"))
        .hasBinaryContent(Files.readAllBytes(RECORDINGS.resolve("message.txt")));
  }

  /** Each holds three frames, in three modes, from the NumPy transmitter. */
  @ParameterizedTest
  @ValueSource(strings = {"sf", "stfbc", "dsttc", "zp"})
  void aRecordingOfPhaseTwoInFormatTwoDecodes(String scheme, @TempDir Path folder)
      throws IOException {
    Path recordings = RECORDINGS.resolveSibling("format-2");
    Path recording = recordings.resolve(scheme + ".sigmf-meta");
    CommandRun run = CommandRun.of("decode --json --output @message.txt " + recording, folder);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.lines().stream().map(line -> line.get("mode")))
        .containsExactlyElementsOf(
            new ObjectMapper().readTree(recording.toFile()).findValues("coopsdr:mode"));
    assertThat(folder.resolve("message.txt"))
        .hasBinaryContent(Files.readAllBytes(recordings.resolve("message.txt")));
  }

  /** A point is found by its options, so a new option must leave the name of a stored one alone. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sf",
        "stfbc",
        "dsttc",
        "zp",
        "sf --air",
        "stfbc --air",
        "dsttc --air",
        "zp --air"
      })
  void aCheckpointOfVersionOneIsResumed(String link, @TempDir Path folder) throws IOException {
    Path file = Files.copy(RECORDINGS.resolve("checkpoint.json"), folder.resolve("run.json"));
    JsonNode stored = new ObjectMapper().readTree(file.toFile()).path("points");
    CommandRun run =
        CommandRun.of("sim " + link + " --snr 0 --min-errors 1 --checkpoint @run.json", folder);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(new ObjectMapper().readTree(file.toFile()).path("points"))
        .containsExactlyInAnyOrderElementsOf(stored);
  }
}
