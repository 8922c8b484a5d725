package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir Path folder;

  @Test
  void theKnownChannelHasTheRunsAntennas() throws IOException {
    String sweep =
        "sweep --vary destination.antennas=1,2 --frames 2 --set link.frame_bytes=64"
            + " --set schedule.lead=5ms --set link.max_skew=1ms --set destination.antennas=3 @s";
    CommandRun run = CommandRun.of(sweep, folder);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).doesNotContain("no effect");
    List<String> rows = Files.readAllLines(folder.resolve("s/report.csv"));
    assertThat(rows.get(1)).contains("--true-parameters").doesNotContain("--antennas");
    assertThat(rows.get(2)).contains("--antennas 2");
  }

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
    assertThat(CommandRun.of(sweep + " --seed 2", folder).err())
        .contains("link.seed is 1 in run-0001 and 2 here", "name a new folder");
    assertThat(CommandRun.of(sweep + " --vary skew=0,1ms", folder).err())
        .contains("its runs vary [snr]");

    // A point that has its errors gets no more frames, and the others keep what they have.
    String more =
        sweep.replace("3,25 --frames 12", "3.0,20,25dB --frames 16 --min-errors 2 --json");
    List<JsonNode> points = CommandRun.of(more, folder).lines();
    assertThat(points.stream().map(point -> point.get("frames_sent") + " in " + point.get("runs")))
        .containsExactly(
            "12 in [\"run-0001\"]", "16 in [\"run-0003\"]", "16 in [\"run-0002\",\"run-0004\"]");
    assertThat(Files.getLastModifiedTime(manifest)).isEqualTo(written);
    Run extended = Run.findAll(List.of(folder.resolve("s"))).get(1);
    assertThat(extended.framesSent()).isEqualTo(16);
    assertThat(extended.parts().get(1).config().get(LinkKeys.SEED)).isNotEqualTo(1);
    String beyond = sweep.replace("3,25 --frames 12", "25,30 --frames 16 --min-errors 4");
    assertThat(CommandRun.of(beyond, folder).out()).contains("lost 0 of 16", "snr=30: left out");
  }

  @Test
  void compareGivesEverySchemeASingleRelayOfItsOwn() {
    List<SweepPlan.Case> cases =
        CompareCommand.cases(Config.defaults(), 3, new PrintWriter(Writer.nullWriter()));
    assertThat(
            SweepPlan.of(Config.defaults(), cases, List.of()).stream()
                .map(
                    step ->
                        step.config().get(LinkKeys.SCHEME).name()
                            + step.config().get(LinkKeys.RELAYS)))
        .containsExactly("sf1", "sf3", "dsttc3", "zp3", "dsttc1", "zp1");
  }

  @Test
  void aPointGrowsUntilItHasItsErrorsOrItsFrames() {
    Effort effort = new Effort(25, 2500);
    assertThat(effort.nextFrames(0, 0, null)).isEqualTo(100);
    assertThat(effort.nextFrames(100, 5, null)).isEqualTo(500);
    assertThat(effort.nextFrames(600, 25, null)).isZero();
    assertThat(effort.nextFrames(600, 0, null)).isEqualTo(1900);
    assertThat(effort.nextFrames(2500, 3, null)).isZero();
  }

  @Test
  void labelsMayHoldEqualsSignsAndColons() {
    Map.of(
            "K=2: relays=2",
            "K=2",
            "K=2:relays=2",
            "K=2",
            "1:K=2, M: relays=2",
            "1:K=2, M",
            "a:b: relays=2",
            "a:b",
            "relays=2",
            "relays=2")
        .forEach(
            (text, label) ->
                assertThat(SweepPlan.Case.parse(text))
                    .isEqualTo(new SweepPlan.Case(label, Map.of("relays", "2"))));
    assertThat(SweepPlan.Case.parse("K=2:").values()).isEmpty();
    assertThat(SweepPlan.Case.parse("v6: emulator.host=::1").values()).containsValue("::1");
  }

  @Test
  void whatWouldBeMergedOrDroppedIsRefused() {
    Map.of(
            "--case a:relays=1 --case a:relays=2", "two cases have the label 'a'",
            "--case a:snr=5", "snr=0 would replace snr=5",
            "--case a:channel.relays_destination.snr=5", "snr=0 would replace",
            "--vary relays=1,2 --vary link.relays=3,4", "link.relays=3 would replace relays=1",
            "--min-errors -1", "--min-errors is -1")
        .forEach(
            (options, cause) -> {
              CommandRun run = CommandRun.of("sweep --vary snr=0,9 @s " + options, folder);
              assertThat(run.status()).as(options).isEqualTo(2);
              assertThat(run.err()).contains(cause);
            });
    assertThat(CommandRun.of("sweep --vary relays=1,2 --ebn0 @s", folder).err())
        .contains("--ebn0 needs");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aSavedFileTransferRepeatsAndAFolderStaysAFolder() throws IOException {
    Path original = Files.write(folder.resolve("original"), new byte[4750]);
    Config config =
        Config.defaults()
            .set(
                "link.frame_bytes=120",
                "schedule.lead=5ms",
                "link.max_skew=1ms",
                "schedule.warm_up=0",
                "emulator.lockstep=true")
            .set(
                "source.send=" + Path.of("").toAbsolutePath().relativize(original),
                "destination.output=" + folder + "/out/");
    JsonNode first;
    try (RunLog log =
        new RunLog(folder.resolve("a/b/c"), Demo.NAME, JsonNodeFactory.instance.objectNode())) {
      first = Demo.runOnThreads(config, log::attach);
    }
    assertThat(folder.resolve("out/original")).hasSameBinaryContentAs(original);
    // The content, its hash and its name fill 50 frames, and half as many again are for repair.
    assertThat(first.get("frames_data").asInt())
        .isEqualTo(first.at("/file/frames_needed").asInt())
        .isEqualTo(50);
    assertThat(first.get("frames_repair").asInt()).isEqualTo(25);
    assertThat(first.get("repair_overhead").asDouble()).isEqualTo(0.5);
    Files.delete(folder.resolve("out/original"));
    assertThat(Demo.runOnThreads(Config.load(folder.resolve("a/b/c/config.toml")), link -> {}))
        .isEqualTo(first);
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
