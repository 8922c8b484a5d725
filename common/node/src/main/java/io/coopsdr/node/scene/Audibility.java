package io.coopsdr.node.scene;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.config.Site;
import io.coopsdr.node.internal.Placement;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.node.traffic.TrafficKeys;
import java.util.List;
import java.util.Optional;

/** Why what passes over an emulated link makes no difference. */
final class Audibility {
  private Audibility() {}

  /** Why the emulator does not join two of its nodes. */
  static Optional<String> missing(Site at) {
    NodeId from = at.nodes().get(0);
    NodeId to = at.nodes().get(1);
    if (ChannelKeys.exists(at.config(), from, to)) {
      return Optional.empty();
    }
    return Idle.when(ChannelKeys.ENABLED, on -> !on)
        .reason(at)
        .or(
            () ->
                Optional.of(
                    "there is no link from %s to %s until %s is set"
                        .formatted(from, to, ChannelKeys.SNR.nameFor(from + "-" + to))));
  }

  /** The receiver has no second antenna. */
  static Optional<String> oneAntenna(Site at) {
    NodeId receiver = at.nodes().get(1);
    if (Radios.antennas(at.config(), receiver) > 1) {
      return Optional.empty();
    }
    return Optional.of(
        receiver.equals(NodeId.DESTINATION)
            ? "destination.antennas is 1"
            : "only the destination has several antennas");
  }

  /** The link has no length. */
  static Optional<String> unplaced(Site at) {
    return Placement.metres(at.config(), at.nodes().get(0), at.nodes().get(1)).isPresent()
        ? Optional.empty()
        : Optional.of("the nodes have no positions");
  }

  /** A replay takes the place of the link's paths and fading. */
  static Optional<String> replayed(Site at) {
    return replay(at).map(replay -> at.quote(ChannelKeys.REPLAY)).or(() -> madeClean(at));
  }

  /** A replay takes the place of the link's mean SNR. */
  static Optional<String> levelReplayed(Site at) {
    return replay(at)
        .filter(Replay::keepsLevel)
        .map(replay -> "a replay keeps its recorded level unless channel.replay_level is snr")
        .or(() -> madeClean(at));
  }

  static Optional<String> madeClean(Site at) {
    return Replay.isMadeClean(at.config(), at.nodes().get(0), at.nodes().get(1))
        ? Optional.of("the replayed second hop already holds the first hop's losses")
        : Optional.empty();
  }

  static Optional<String> notReplayed(Site at) {
    if (replay(at).isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        at.find(ChannelKeys.REPLAY).isEmpty()
            ? at.quote(ChannelKeys.REPLAY)
            : "the file's channels are those of another hop");
  }

  static Optional<String> levelUnknown(Site at) {
    return replay(at)
        .filter(replay -> !replay.hasLevel())
        .map(replay -> "the replayed file has no snr_db");
  }

  private static Optional<Replay> replay(Site at) {
    return Replay.of(at.config(), at.nodes().get(0), at.nodes().get(1));
  }

  /** The receiver does not listen for this sender, whose bursts also stay clear of the others'. */
  static Optional<String> unheeded(Site at) {
    NodeId from = at.nodes().get(0);
    NodeId to = at.nodes().get(1);
    Optional<String> off = RelayKeys.SWITCHED_OFF.reason(at);
    if (off.isPresent()) {
      return off;
    } else if (from.equals(to)) {
      return Idle.when(NodeKeys.HALF_DUPLEX, on -> on).reason(at.at(to));
    }
    Config config = at.config();
    int relays = config.get(LinkKeys.RELAYS);
    Optional<String> reason = Optional.empty();
    if (from.isRelay() && to.isRelay()) {
      boolean regroups = config.get(LinkKeys.SCHEME).regroups();
      if (!RelayKeys.follow(config, RelayKeys.Strategy.DECODE)) {
        reason =
            Optional.of(
                "relays listen to each other only to regroup, and " + at.quote(RelayKeys.STRATEGY));
      } else if (!regroups || !config.get(ScheduleKeys.REGROUP)) {
        String winner = at.quote(regroups ? ScheduleKeys.REGROUP : LinkKeys.SCHEME);
        reason = Optional.of("relays listen to each other only to regroup, and " + winner);
      }
    } else if (!from.isRelay() && !to.isRelay() && relays > 0) {
      reason =
          Idle.when(TrafficKeys.DIRECT_PATH, on -> !on)
              .reason(at)
              .map(why -> why + ", so nobody listens to that link");
    }
    return reason.filter(why -> !slotsMayOverlap(config));
  }

  /** Whether a burst can outlast the guard, and so interfere where nobody listens for it. */
  private static boolean slotsMayOverlap(Config config) {
    List<NodeId> nodes = NodeId.all(config.get(LinkKeys.RELAYS));
    Optional<Double> guard = config.find(ScheduleKeys.GUARD);
    double latestSeconds = 0;
    for (NodeId from : nodes) {
      double late =
          guard.isEmpty() ? 0 : config.get(NodeKeys.SKEW, from) + config.get(NodeKeys.JITTER, from);
      for (NodeId to : nodes) {
        double delay =
            ChannelKeys.delaySamples(config, from, to) / config.get(LinkKeys.SAMPLE_RATE);
        latestSeconds = Math.max(latestSeconds, late + delay);
      }
    }
    // A relay's lateness adds to that of the frame which it answers.
    return 2 * latestSeconds > guard.orElse(Schedule.SPARE_GUARD_SECONDS);
  }
}
