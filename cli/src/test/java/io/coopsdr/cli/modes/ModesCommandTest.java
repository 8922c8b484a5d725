package io.coopsdr.cli.modes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The list of modes, and the commands that take one. */
class ModesCommandTest {
  @TempDir private Path folder;

  private CommandRun run(String line) {
    return CommandRun.of(line, folder);
  }

  @Test
  void everyLadderRisesInRateAndInSnrByShortSteps() throws IOException {
    for (Scheme scheme : Schemes.all()) {
      List<JsonNode> modes = run("modes --json --scheme " + scheme.name()).lines();
      assertThat(modes).hasSameSizeAs(scheme.modes());
      for (int n = 1; n < modes.size(); n++) {
        JsonNode lower = modes.get(n - 1), upper = modes.get(n);
        assertThat(upper.get("bits_per_sample").asDouble())
            .isGreaterThan(lower.get("bits_per_sample").asDouble());
        assertThat(upper.get("snr_db").asDouble() - lower.get("snr_db").asDouble())
            .as(upper.toString())
            .isBetween(0.1, 3.2);
      }
    }
  }

  /** The listed SNR should lose 10 frames of 100; 2 dB off, it would lose under 3 or over 25. */
  @ParameterizedTest
  @CsvSource({"sf, 7", "stfbc, 12", "zp, 9"})
  void aListedSnrLosesAboutATenthOfTheFrames(String scheme, int mode) throws IOException {
    JsonNode listed = run("modes --json --scheme " + scheme).lines().get(mode - 1);
    String sim =
        "sim %s --air --mode %d --snr %s --min-errors 0 --max-frames 100 --json --checkpoint @run.json";
    JsonNode point = run(sim.formatted(scheme, mode, listed.get("snr_db"))).lines().get(0);
    assertThat(point.get("frame_errors").asInt()).isBetween(3, 20);
  }

  @Test
  void aLongFrameIsAsFastAsListedAndItsModeIsReported() throws IOException {
    Files.write(folder.resolve("data"), new byte[4000]);
    run("encode --scheme stfbc --mode 12 --frame-bytes 4000 @data @air.sigmf-meta");
    JsonNode frame =
        new ObjectMapper().readTree(folder.resolve("air.sigmf-meta").toFile()).at("/annotations/0");
    double listed =
        run("modes --json --scheme stfbc").lines().get(11).get("bits_per_sample").asDouble();
    int preambleSamples = 1728;

    assertThat(32_000.0 / (frame.get("core:sample_count").asInt() - preambleSamples))
        .isBetween(Math.max(2.8, 0.95 * listed), listed);
    assertThat(frame.get("coopsdr:mode").asInt()).isEqualTo(12);
    assertThat(run("decode @air.sigmf-meta").out()).contains("CRC ok", "mode 12");
  }

  @ParameterizedTest
  @CsvSource({
    "encode --scheme sf --mode 13 - @x.cf32, 12 (64qam 5/6)",
    "encode --scheme dsttc --mode fast - @x.cf32, 1 (bpsk 1/4)",
    "encode --scheme wifi --mode 1 - @x.cf32, use --rate",
    "sim zp --air --mode -1, 1 (qpsk 1/4)",
    "sim zp --air --mode 12 --k7, no rate 5/6",
    "sim zp --air --mode 1 --no-outer-code, only format 1",
    "modes --scheme stfbc --relays 3, 1 to 2 relays",
    "modes --relays 9, 1 to 8"
  })
  void whatCannotBeSentIsRefusedWithTheChoices(String line, String hint) {
    CommandRun run = run(line);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(hint);
  }
}
