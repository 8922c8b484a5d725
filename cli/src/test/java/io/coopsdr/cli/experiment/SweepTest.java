package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir Path folder;

  @Test
  void aSweepSavesRunsThatDecodeAlikeAndIsNotRunTwice() throws IOException {
    String sweep =
        "sweep --vary snr=3,25 --frames 12 --set link.frame_bytes=64 --set schedule.lead=5ms --set link.max_skew=1ms --save-iq @s";
    CommandRun first = CommandRun.of(sweep, folder);
    assertThat(first.status()).as(first.err()).isZero();
    List<Run> runs = Run.findAll(List.of(folder.resolve("s")));
    assertThat(runs.get(0).framesLost()).isPositive();
    assertThat(runs.get(1).framesLost()).isZero();
    assertThat(Files.readString(folder.resolve("s/report.csv")))
        .contains("--true-parameters --snr=25.0");

    List<String> logged = runs.get(0).firstFrames(100).stream().map(SweepTest::identity).toList();
    List<JsonNode> decoded =
        CommandRun.of("decode --json @s/run-0001/destination.sigmf-meta", folder).lines();
    // The marks that end a transfer are shorter, and are not traffic.
    assertThat(
            decoded.stream()
                .filter(frame -> frame.path("length").asInt() == 64)
                .map(SweepTest::identity))
        .isNotEmpty()
        .containsExactlyElementsOf(logged);

    Path manifest = folder.resolve("s/run-0001/run.json");
    var written = Files.getLastModifiedTime(manifest);
    Files.delete(folder.resolve("s/run-0002/run.json")); // As if it had been cut short.
    assertThat(CommandRun.of(sweep, folder).out()).isEqualTo(first.out());
    assertThat(Files.getLastModifiedTime(manifest)).isEqualTo(written);
    assertThat(CommandRun.of(sweep + " --seed 2", folder).err()).contains("name a new folder");
  }

  private static String identity(JsonNode frame) {
    return frame.get("sequence") + " at " + frame.get("start") + " " + frame.get("crc_ok");
  }

  @Test
  void valuesAreListsAndRanges() {
    assertThat(Variable.parse("SNR = -2:2.5:3, 20").values())
        .containsExactly("-2", "0.5", "3", "20");
    assertThat(Variable.parse("skew=0:10:20ms").values()).containsExactly("0ms", "10ms", "20ms");
    assertThat(Variable.parse("channel.path_delays=0;0,3").values()).containsExactly("0", "0,3");
    assertThatThrownBy(() -> Variable.parse("snr=9:0:12")).hasMessageContaining("a range rises");
    assertThatThrownBy(() -> Variable.parse("snr=0,20:4:8")).hasMessageContaining("a range rises");
    assertThat(SweepPlan.Case.parse("wide: link.sample_rate=4 Msps relays=3"))
        .isEqualTo(new SweepPlan.Case("wide", Map.of("link.sample_rate", "4 Msps", "relays", "3")));
  }

  @Test
  void shortNamesFollowTheNumberOfRelays() {
    List<SweepPlan.Step> steps =
        SweepPlan.of(
            Config.defaults(),
            List.of(),
            List.of(
                Variable.parse("snr=7"), Variable.parse("skew=1ms"), Variable.parse("relays=0,3")));
    assertThat(steps.get(0).config().get(ChannelKeys.SNR, NodeId.SOURCE, NodeId.DESTINATION))
        .isEqualTo(7);
    assertThat(steps.get(1).config().get(ChannelKeys.SNR, NodeId.relay(1), NodeId.DESTINATION))
        .isEqualTo(7);
    assertThat(steps.get(1).config().get(ChannelKeys.SNR, NodeId.SOURCE, NodeId.relay(1)))
        .isEqualTo(25);
    assertThat(steps.get(1).config().get(NodeKeys.SKEW, NodeId.relay(3))).isEqualTo(0.001);
  }

  @Test
  void oneImpossiblePointStopsTheSweepBeforeItStarts() {
    CommandRun run = CommandRun.of("sweep --vary relays=2,3 --vary scheme=sf,stfbc @s", folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("relays=3, scheme=stfbc");
    assertThat(CommandRun.of("sweep --vary snr=0:0.001:90 @s", folder).err())
        .contains("at most 1000 runs");
    assertThat(folder).isEmptyDirectory();
  }
}
