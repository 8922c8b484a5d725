package io.coopsdr.cli.demo.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.link.internal.Ports;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;

/** Fits a configuration to the demo, and refuses a bad one before any process starts. */
public final class DemoSettings {
  public static final int PATTERN_FRAMES = 500;

  /** Above this rate the default count of frames grows, so that the demo lasts as long. */
  private static final double PATTERN_RATE_HZ = 2e6;

  private DemoSettings() {}

  public static Config resolve(Config given) {
    Config config = given.with(EmulatorKeys.HOST, "127.0.0.1").with(EmulatorKeys.PORT, 0);
    if (!Traffic.hasInput(config) && !Ports.any(config)) {
      double scale = Math.max(1, config.get(LinkKeys.SAMPLE_RATE) / PATTERN_RATE_HZ);
      config = unlessGiven(config, TrafficKeys.FRAMES, Math.round(PATTERN_FRAMES * scale));
      config =
          unlessGiven(config, ScheduleKeys.WARM_ALL_SCHEMES, config.get(TrafficKeys.FRAMES) == 0);
    }
    // The demo knows when the source has ended, so an outage of any length may be sat out.
    config = unlessGiven(config, TrafficKeys.TIMEOUT, "24 h");
    config = unlessGiven(config, TrafficKeys.AWAIT_END, true);
    // No next transfer will come, and a destination that stays would not fail for this one.
    config = config.with(TrafficKeys.STAY, false);
    if (config.get(EmulatorKeys.LOCKSTEP)) {
      config = unlessGiven(config, TrafficKeys.SESSION, config.get(LinkKeys.SEED) & 0xffff_ffffL);
      // Going on without a node that is merely slow would spoil the repeatability.
      config = unlessGiven(config, EmulatorKeys.PATIENCE, "1 min");
    } else {
      // The source joins last, so a relay that is missing by then has died.
      config = unlessGiven(config, EmulatorKeys.PATIENCE, "2 s");
      // Six JVMs that are still compiling may hold each other up for longer than one would.
      if (!config.get(LinkKeys.TWO_WAY)) {
        config = unlessGiven(config, ScheduleKeys.LEAD, "300 ms");
      }
    }
    config = config.checked();
    Traffic.checkBothEnds(config);
    var unused = Replay.describe(config);
    return config;
  }

  /** Judges what the user gave by the settings with which the whole link then runs. */
  public static Effects effects(Config given, Config resolved) {
    return Effects.of(given).runAs(resolved).running(NodeId.SOURCE, NodeId.DESTINATION);
  }

  private static Config unlessGiven(Config config, Key<?> key, Object value) {
    return config.given().getOrDefault(key.name(), "").isEmpty() ? config.with(key, value) : config;
  }
}
