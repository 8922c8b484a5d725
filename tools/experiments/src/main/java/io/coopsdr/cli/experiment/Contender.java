package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.RelayKeys.Strategy;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One curve of a comparison, and what a frame costs it. Preambles and pilots count; guards, beacons
 * and a two-way link's feedback do not.
 *
 * @param airSamples of all the frame's slots
 * @param energy in samples at the source's power. The relays together have that power, so the slots
 *     of those that amplify count as one
 */
record Contender(Case settings, Config config, long airSamples, long energy) {
  static Contender of(Config base, Case settings) {
    Config config = base;
    for (Map.Entry<String, String> value : settings.values().entrySet()) {
      config = config.with(Variable.keyOf(value.getKey(), config), value.getValue());
    }
    // The one-way link's slots carry the same bursts.
    Schedule schedule = new Schedule(config.with(LinkKeys.TWO_WAY, false));
    int relays = config.get(LinkKeys.RELAYS);
    long answer = relays == 0 ? 0 : schedule.burstSamples();
    long slots = relays < 2 || schedule.answerSamples(1) == schedule.answerSamples(2) ? 1 : relays;
    return new Contender(
        settings,
        config,
        schedule.sourceSamples() + slots * answer,
        schedule.sourceSamples() + answer);
  }

  String label() {
    return settings.label();
  }

  double bitsPerSample() {
    return 8.0 * LinkKeys.frameBytes(config) / airSamples;
  }

  /** Whether the relays send a phase II frame, whose mode then sets the rate. */
  boolean hasPhaseTwo() {
    return config.get(LinkKeys.RELAYS) > 0 && !RelayKeys.follow(config, Strategy.AMPLIFY);
  }

  /** This curve at each rate that it can have: the scheme's modes, or else phase I's rates. */
  List<Contender> atEachRate() {
    Stream<Map<String, String>> choices =
        hasPhaseTwo()
            ? config.get(LinkKeys.SCHEME).modes().stream()
                .map(mode -> Map.of(LinkKeys.MODE.name(), Integer.toString(mode.number())))
            : Stream.of(WifiRate.values())
                .map(rate -> Map.of(LinkKeys.RATE.name(), Integer.toString(rate.mbps())));
    List<Contender> all = new ArrayList<>();
    for (Map<String, String> choice : choices.toList()) {
      try {
        all.add(with(choice));
      } catch (BadInputException notWithTheseSettings) {
        // The other modes remain.
      }
    }
    return all.isEmpty() ? List.of(this) : all;
  }

  /** What sets its rate. */
  String rateName() {
    if (!hasPhaseTwo()) {
      return "rate " + config.get(LinkKeys.RATE).mbps();
    }
    return LinkKeys.mode(config) == 0 ? "format 1" : "mode " + LinkKeys.mode(config);
  }

  /** This curve with every transmitter so much weaker, which is more loss on every link. */
  Contender weakenedBy(double decibels) {
    String all = ChannelKeys.PATH_LOSS.name();
    Map<String, String> losses = new LinkedHashMap<>(Map.of(all, "0"));
    config
        .given()
        .forEach(
            (name, text) -> {
              if (name.matches("channel\\.(.*\\.)?path_loss")) {
                losses.put(name, text);
              }
            });
    losses.replaceAll(
        (name, text) ->
            Double.toString(Math.rint(1e3 * (ChannelKeys.PATH_LOSS.parse(text) + decibels)) / 1e3));
    return with(losses);
  }

  private Contender with(Map<String, String> more) {
    Map<String, String> values = new LinkedHashMap<>(settings.values());
    values.putAll(more);
    return of(config, new Case(label(), values));
  }
}
