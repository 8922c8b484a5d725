package io.coopsdr.cli.experiment;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.telemetry.RunningLink;
import java.util.List;

/** Ends a sweep's two-way run that hardly gets a frame through, since it would try for ever. */
final class Stall extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Time to connect. */
  private static final double GRACE_SAMPLES = 2e6;

  private static final int GRACE_LEADS = 40;

  /** Each frame that arrives earns the air time of this many, and two leads. */
  private static final int PERIODS_PER_FRAME = 20;

  private Stall() {
    super("the two-way link hardly gets a frame through");
  }

  private static double longestFadeSeconds(Config config) {
    List<NodeId> nodes = NodeId.all(config.get(LinkKeys.RELAYS));
    return nodes.stream()
        .flatMap(from -> nodes.stream().map(to -> config.get(ChannelKeys.DOPPLER, from, to)))
        .mapToDouble(dopplerHz -> dopplerHz > 0 ? 1 / dopplerHz : 0)
        .max()
        .orElse(0);
  }

  /** Makes the link's run throw this once it has fallen too far behind. */
  static void watch(RunningLink link) {
    Config config = link.config();
    if (!config.get(LinkKeys.TWO_WAY)) {
      return;
    }
    Schedule schedule = new Schedule(config);
    long lead = LinkKeys.isSet(config, ScheduleKeys.LEAD) ? schedule.leadSamples() : 0;
    double grace =
        GRACE_SAMPLES + GRACE_LEADS * lead + schedule.samples(longestFadeSeconds(config));
    double each = PERIODS_PER_FRAME * schedule.periodSamples() + 2.0 * lead;
    link.listen(
        event -> {
          if (event.path("event").asText().equals("status")
              && event.path("node").asText().equals(NodeId.SOURCE.name())
              && schedule.samples(event.path("seconds").asDouble())
                  > grace + each * event.path("frames_acknowledged").asDouble()) {
            throw new Stall();
          }
        });
  }
}
