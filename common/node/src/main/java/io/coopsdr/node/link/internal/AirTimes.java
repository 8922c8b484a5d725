package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.internal.auth.Authenticator;
import io.coopsdr.node.internal.auth.ReportSeal;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.radio.Radio;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The lengths of a two-way link's slots and silences, in samples, on which all nodes agree. */
public final class AirTimes {
  /** Between two bursts of one speaker: room for the channel's echoes. */
  private static final int GAP_SAMPLES = 128;

  /** A receiver reports a frame this long after its end at the latest, if no relay is missing. */
  private static final int REPORTING_SAMPLES = 10_240;

  private static final double SPARE_GUARD_SECONDS = 0.00015;
  private static final double SPARE_SKEW_SECONDS = 0.0005;

  /** No plan reaches further ahead, so a node refuses one that does. */
  private static final double HORIZON_SECONDS = 30;

  /** No frame is made longer in either phase, unless its length is set. */
  static final int LONGEST_BURST_SAMPLES = 64_000;

  private final Config oneWay;
  private final double sampleRateHz;
  private final int relays;
  private final boolean selects;
  private final int answerSlots;
  private final List<Integer> modes = new ArrayList<>(List.of(Mode.FORMAT_1));
  private final RelayTransmitter ruler;
  private final Map<Integer, int[]> burstLengths = new HashMap<>();
  private final long spreadSamples;
  private final long guardSamples;
  private final long skewSamples;
  private final long reportSamples;
  private final int sealBytes;
  private final boolean turnsRound;

  public AirTimes(Config config) {
    sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    relays = config.get(LinkKeys.RELAYS);
    selects = RelayKeys.follow(config, RelayKeys.Strategy.SELECT);
    answerSlots =
        config.get(ScheduleKeys.SLOT_PER_RELAY) && !selects ? relays : Math.min(1, relays);
    AirConfig air = LinkKeys.air(config);
    air.scheme().modes().forEach(mode -> modes.add(mode.number()));
    ruler = new RelayTransmitter(air, 1);
    double spread = Radios.spreadSeconds(config);
    double radios = Radios.guardSeconds(config);
    spreadSamples = samples(spread);
    guardSamples =
        samples(
            config.find(ScheduleKeys.GUARD).orElse(SPARE_GUARD_SECONDS + Math.max(spread, radios)));
    turnsRound = radios > 0 && !isEmulated(config);
    sealBytes = Authenticator.overheadBytes(config);
    reportSamples =
        Report.RATE.sampleCount(Report.mostBytes(new ReportSeal(config)))
            + GAP_SAMPLES
            + spreadSamples;
    // A frame that lacks a relay is held for the skew bound, which must not be longer than need be.
    long stagger = Math.max(0, answerSlots - 1) * (LONGEST_BURST_SAMPLES + spreadSamples);
    long usual = samples(SPARE_SKEW_SECONDS + 2 * spread);
    skewSamples =
        Math.min(
            AirConfig.MAX_SKEW_SAMPLES - 1,
            stagger + (LinkKeys.isSet(config, LinkKeys.MAX_SKEW) ? air.maxSkewSamples() : usual));
    oneWay =
        config
            .with(LinkKeys.MAX_SKEW, Math.min(2, skewSamples / sampleRateHz))
            .with(ScheduleKeys.SLOT_PER_RELAY, false)
            .with(TrafficKeys.DIRECT_PATH, false);
  }

  static boolean isEmulated(Config config) {
    return Radios.allOn(config, "emulator");
  }

  /** Refuses a radio that cannot keep to the plans. */
  public void check(Config config, Radio.Timing timing) {
    new Schedule(config).checkJitter(timing);
    if (samples(config.get(ScheduleKeys.LEAD)) < timing.leadSamples()) {
      throw new BadInputException(
          "this radio needs schedule.lead to be %d ms or more; set that for all nodes"
              .formatted((long) Math.ceil(1000 * seconds(timing.leadSamples()))));
    }
  }

  int sealBytes() {
    return sealBytes;
  }

  /** The settings from which the modems are built. */
  public Config modems() {
    return oneWay;
  }

  long samples(double seconds) {
    return Math.round(seconds * sampleRateHz);
  }

  double seconds(long samples) {
    return samples / sampleRateHz;
  }

  int relays() {
    return relays;
  }

  /** Whether one relay answers each frame, with the code of a single relay. */
  boolean selects() {
    return selects;
  }

  boolean knows(int mode) {
    return modes.contains(mode);
  }

  boolean isInReach(long offsetSamples) {
    return Math.abs(offsetSamples) <= samples(HORIZON_SECONDS);
  }

  /** The slot of a phase I frame. */
  long frameSamples(Setting setting) {
    return (long) setting.rate().sampleCount(setting.frameBytes() + MacFrame.OVERHEAD_BYTES)
        + GAP_SAMPLES;
  }

  /** The slot or slots in which the relays answer one frame. */
  long answerSamples(Setting setting) {
    return answerSlots == 0 ? 0 : answerSlots * burstSamples(setting.mode(), setting.frameBytes());
  }

  long burstSamples(int mode, int frameBytes) {
    int[] known = burstLengths.computeIfAbsent(mode, m -> new int[AirConfig.MAX_PAYLOAD_BYTES + 1]);
    if (known[frameBytes] == 0) {
      ruler.setMode(mode);
      known[frameBytes] = ruler.sampleCount(frameBytes);
    }
    return spreadSamples + GAP_SAMPLES + known[frameBytes];
  }

  /** From the start of an answer to this relay's burst. */
  long staggerSamples(int relayId, int mode, int frameBytes) {
    return answerSlots > 1 ? (relayId - 1) * burstSamples(mode, frameBytes) : 0;
  }

  /** Whether the relays share a slot, but may start further apart than a scheme's window. */
  boolean overlapsAskew() {
    return relays > 1 && answerSlots == 1 && !selects() && spreadSamples > GAP_SAMPLES;
  }

  /** The slot of one relay's report. */
  long reportSamples() {
    return reportSamples;
  }

  /** The silence before another node speaks. */
  long guardSamples() {
    return guardSamples;
  }

  /** From the end of a frame's last burst until its receiver has reported it. */
  long decodingSamples() {
    return REPORTING_SAMPLES + (relays == 0 ? 0 : skewSamples);
  }

  /**
   * Whether a radio may stop receiving in order to send. It has no clock until it has finished, so
   * it needs all of its bursts beforehand.
   */
  boolean turnsRound() {
    return turnsRound;
  }

  /** What the source's frames hold before their cargo, and their seal. */
  int forwardOverheadBytes() {
    return Route.BYTES + Grant.BYTES + sealBytes;
  }

  /** The same for the destination's frames, at its longest. */
  int returnOverheadBytes() {
    return Route.BYTES + Feedback.mostBytes(relays) + sealBytes;
  }

  /** A frame of the destination's that has room for any acknowledgement. */
  int shortestReturnBytes() {
    return returnOverheadBytes() + Cargo.FIXED_BYTES + Ack.FIXED_BYTES + Ack.MOST_FRAMES / 8;
  }
}
