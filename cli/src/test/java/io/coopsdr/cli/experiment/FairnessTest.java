package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.cli.CommandRun;
import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.scene.ChannelKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FairnessTest {
  private static final Config BASE =
      Config.defaults().set("link.frame_bytes=500", "channel.snr=10", "schedule.regroup=false");

  private static List<Config> configs(Config base, boolean equalRate, boolean equalEnergy) {
    List<Case> cases = CompareCommand.cases(base, 2, new PrintWriter(Writer.nullWriter()));
    cases.add(Case.parse("direct: relays=0"));
    cases.add(Case.parse("amplify: relay.strategy=amplify"));
    List<Case> fair = new Fairness(base, cases, equalRate, equalEnergy).cases();
    return SweepPlan.of(base, fair, List.of()).stream().map(SweepPlan.Step::config).toList();
  }

  private static double snr(Config config, NodeId from, NodeId to) {
    return Math.pow(10, ChannelKeys.ownSnrDb(config, from, to) / 10);
  }

  /** Each sender's SNR as the emulator sets it, times its burst's length. */
  private static double energy(Config config) {
    Schedule schedule = new Schedule(config);
    double sum = snr(config, NodeId.SOURCE, NodeId.relay(1)) * schedule.sourceSamples();
    for (int id = 1; id <= config.get(LinkKeys.RELAYS); id++) {
      sum += snr(config, NodeId.relay(id), NodeId.DESTINATION) * schedule.burstSamples();
    }
    return sum;
  }

  @Test
  void everyCurveSpendsTheEnergyOfOneDirectFrame() {
    for (boolean equalRate : List.of(false, true)) {
      for (Config config : configs(BASE, equalRate, true)) {
        assertThat(energy(config))
            .isCloseTo(10.0 * new Schedule(BASE).sourceSamples(), withinPercentage(1.5));
      }
    }
  }

  @Test
  void aLinksOwnLossStaysOnTop() {
    for (Config config : configs(BASE.set("channel.source-destination.path_loss=9"), false, true)) {
      assertThat(
              snr(config, NodeId.SOURCE, NodeId.relay(1))
                  / snr(config, NodeId.SOURCE, NodeId.DESTINATION))
          .isCloseTo(Math.pow(10, 0.9), within(0.01));
    }
  }

  @Test
  void atEqualRateFramesFollowEachOtherAtNearlyOnePace() {
    Config unguarded = BASE.set("schedule.guard=10us");
    for (boolean equalRate : List.of(false, true)) {
      var periods =
          configs(unguarded, equalRate, false).stream()
              .mapToLong(config -> new Schedule(config).periodSamples())
              .summaryStatistics();
      assertThat(periods.getMax() < 1.2 * periods.getMin()).isEqualTo(equalRate);
    }
    assertThat(LinkKeys.mode(configs(BASE.set("link.mode=2"), true, false).get(0))).isEqualTo(2);
  }

  @Test
  void theCommandAndItsReportSayWhatIsHeldEqual(@TempDir Path folder) throws IOException {
    String line =
        "compare --set link.sample_rate=200k --set link.frequency=80M --set link.frame_bytes=64"
            + " --set link.max_skew=1ms --snr 30 --frames 1 --no-known-channel @c --baselines ";
    assertThat(CommandRun.of(line + "flood", folder).err())
        .contains("'flood'; choose among direct");
    assertThat(CommandRun.of(line + "direct,amplify", folder).out())
        .contains(
            "Held equal",
            "total energy",
            "Not equal: the rate",
            "Amplify, 2 relays, channel.snr=30");
    CommandRun.of("report @c --no-known-channel -o @again.html", folder);
    assertThat(Files.readString(folder.resolve("again.html")))
        .contains("Held equal", "Direct link: ");
  }
}
