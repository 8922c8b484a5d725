package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two-way link through the real programs and the emulator, in lockstep. */
@Timeout(180)
class TwoWayLinkTest {
  private static final Config LINK =
      SmallLink.config("link.two_way=true", "link.frame_bytes=auto", "link.max_skew=auto")
          .set("schedule.lead=auto");

  @TempDir Path folder;

  private JsonNode send(int bytes, String settings) throws IOException {
    Path original = SmallLink.randomFile(folder, bytes);
    Path copy = folder.resolve("copy");
    Config config =
        LINK.set("source.send=" + original, "destination.output=" + copy, "destination.force=true");
    JsonNode summary = Demo.runOnThreads(config.set(settings.split(" ", -1)), link -> {});
    assertThat(copy).hasSameBinaryContentAs(original);
    assertThat(summary.get("late_bursts").asInt()).isZero();
    return summary;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "link.scheme=stfbc link.key=a-secret-of-some-length",
        "link.scheme=dsttc",
        "link.scheme=zp",
        "link.relays=0",
        "schedule.slot_per_relay=true relay.relay1.enabled=false",
        "node.relay2.skew=1ms"
      })
  void aFileArrivesWhole(String settings) throws IOException {
    assertThat(send(6000, settings).get("rate").asInt()).isGreaterThan(12);
  }

  @Test
  void setRatesStayAndWhatTheyLoseIsSentAgainAlikeEachTime() throws IOException {
    String settings = "link.rate=48 link.mode=9 link.frame_bytes=600 channel.snr=20";
    JsonNode summary = send(6000, settings);
    assertThat(summary.get("retransmissions").asInt()).isPositive();
    assertThat(summary.get("rate").asInt()).isEqualTo(48);
    assertThat(summary.get("mode").asInt()).isEqualTo(9);
    assertThat(send(6000, settings).get("goodput_bps")).isEqualTo(summary.get("goodput_bps"));
  }

  @Test
  void aSavedConfigurationStillAdapts() {
    Config saved = Config.parse(Config.defaults().set("link.two_way=true").toToml());
    assertThat(List.of(LinkKeys.RATE, LinkKeys.MODE, LinkKeys.FRAME_BYTES, ScheduleKeys.LEAD))
        .noneMatch(key -> LinkKeys.isSet(saved, key));
  }

  @Test
  void aRadioThatCannotSendIsRefusedBeforeAnythingStarts() {
    assertThatThrownBy(() -> Demo.resolve(LINK.set("radio.destination.backend=rtl_tcp")))
        .hasMessageContaining("cannot transmit");
  }
}
