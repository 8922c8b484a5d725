package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.cli.CommandRun;
import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two antennas through the real programs, the emulator and a recording, in lockstep. */
@Timeout(120)
class AntennasLinkTest {
  private static final Config WEAK =
      SmallLink.config("source.frames=40", "channel.path_delays=0", "channel.snr=40");

  @TempDir Path folder;

  @Test
  void independentAntennasBeatCorrelatedOnesWhichBeatOne() throws IOException {
    Config config = WEAK.set("link.relays=0", "channel.snr=7");
    int one = delivered(config);
    int alike = delivered(config.set("destination.antennas=2", "channel.antenna_correlation=1"));
    assertThat(alike).isGreaterThan(one + 3);
    assertThat(delivered(config.set("destination.antennas=2"))).isGreaterThan(alike + 2);
  }

  @Test
  void aCaptureHoldsBothAntennas() throws IOException {
    String file = folder.resolve("both.sigmf-meta").toString();
    long live =
        delivered(
            WEAK.set("channel.relays-destination.snr=3", "destination.antennas=2")
                .set("recording.destination.capture=" + file));
    // The frames that end the session are not counted as delivered.
    assertThat(good(file + " --antennas 2")).isBetween(live, live + 3);
    String copy = folder.resolve("copy.sigmf-meta").toString();
    good(file + " --antennas 2 --sigmf " + copy);
    assertThat(good(copy + " --antennas 2 --offset 1k --recording-rate 500005"))
        .isBetween(live - 1, live + 3);
    assertThat(good(file + " --channel 2")).isBetween(1L, live - 8L);
    assertThat(decode(file).err()).contains("or --antennas 2");
    assertThat(decode(file + " --antennas 3").err())
        .contains("it has 2 channel(s), but 3 antennas need channels 1 to 3");
  }

  private CommandRun decode(String arguments) {
    return CommandRun.of("decode " + arguments, folder);
  }

  private long good(String arguments) {
    return decode("--json " + arguments)
        .out()
        .lines()
        .filter(line -> line.contains("\"crc_ok\":true"))
        .count();
  }

  private static int delivered(Config config) throws IOException {
    return Demo.runOnThreads(config, link -> {}).get("frames_delivered").asInt();
  }
}
