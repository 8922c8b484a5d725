package io.coopsdr.node.link;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.internal.Direction;
import io.coopsdr.node.internal.Plan;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.amplify.internal.Amplifier;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.radio.Radio;

/**
 * Who sends when, in samples. The one-way link repeats one plan of slots. Time is cut into periods,
 * each with a slot for the source and one for the relays, or one for each relay. Relays answer a
 * frame some periods later, which gives them time to work while the air stays full:
 *
 * <pre>
 * | frame n | answer to n − L | frame n + 1 | answer to n + 1 − L | ...
 * </pre>
 *
 * <p>Where relays regroup, each period ends with a slot for one relay's {@link Beacon}.
 */
public final class Schedule {
  /** An unset guard is this much longer than the radios need. */
  public static final double SPARE_GUARD_SECONDS = 0.0005;

  /** The nodes may learn of a change this far apart, or by half the lead if that is more. */
  private static final double NOTICE_SECONDS = 0.05;

  private final double sampleRateHz;
  private final long leadSamples;
  private final long guardSamples;
  private final int sourceSamples;
  private final int burstSamples;
  private final Plan plan;
  private final AirConfig air;

  public Schedule(Config config) {
    sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    leadSamples = samples(config.get(ScheduleKeys.LEAD));
    guardSamples =
        samples(
            config
                .find(ScheduleKeys.GUARD)
                .orElseGet(() -> SPARE_GUARD_SECONDS + Radios.guardSeconds(config)));
    int frameBytes = LinkKeys.frameBytes(config);
    sourceSamples = config.get(LinkKeys.RATE).sampleCount(frameBytes + MacFrame.OVERHEAD_BYTES);
    AirConfig given = LinkKeys.air(config);
    boolean amplifies = RelayKeys.follow(config, RelayKeys.Strategy.AMPLIFY);
    burstSamples =
        amplifies
            ? Amplifier.burstSamples(sourceSamples)
            : new RelayTransmitter(given, 1).sampleCount(frameBytes);
    int relays = given.relays();
    boolean regroups = given.scheme().regroups() && relays > 1 && config.get(ScheduleKeys.REGROUP);
    long beaconSlotSamples =
        regroups ? Beacon.RATE.sampleCount(Beacon.psduBytes(relays)) + guardSamples : 0;
    plan =
        Plan.periodic(
            Direction.forward(config),
            new Plan.Lengths(
                sourceSamples + guardSamples, burstSamples + guardSamples, beaconSlotSamples),
            amplifies || (relays > 1 && config.get(ScheduleKeys.SLOT_PER_RELAY)),
            leadSamples - guardSamples);

    // To the destination, a slot for each relay is just more skew.
    long skew = given.maxSkewSamples() + (amplifies ? 0 : plan.staggerSamples());
    if (skew > AirConfig.MAX_SKEW_SAMPLES) {
      throw new BadInputException(
          "the relays' slots and link.max_skew span %d samples, over the limit of %d; shorten %s"
              .formatted(skew, AirConfig.MAX_SKEW_SAMPLES, "the frames, the guard or the skew"));
    }
    air =
        new AirConfig(
            given.scheme(),
            given.relays(),
            given.options(),
            given.outerCode(),
            (int) skew,
            given.mode());
  }

  public long samples(double seconds) {
    return Math.round(seconds * sampleRateHz);
  }

  public double sampleRateHz() {
    return sampleRateHz;
  }

  /** The phase II settings, with a skew bound that spans the relays' slots. */
  public AirConfig air() {
    return air;
  }

  /** The length of a full phase I frame. */
  public int sourceSamples() {
    return sourceSamples;
  }

  /** The length of a full phase II burst. */
  public int burstSamples() {
    return burstSamples;
  }

  public long guardSamples() {
    return guardSamples;
  }

  public long leadSamples() {
    return leadSamples;
  }

  /** From the start of one of the source's frames to the start of the next. */
  public long periodSamples() {
    return plan.airSamples();
  }

  /** From the start of the source's frame to the start of this relay's answer. */
  public long answerSamples(int relayId) {
    return plan.answerOf(relayId).startSample();
  }

  /** The least that {@link #answerSamples} can be, whatever the mode. */
  public long earliestAnswerSamples() {
    return sourceSamples + leadSamples;
  }

  /**
   * From a change of mode to the first frame that a relay answers in the new one. The frames that
   * the source had handed to its radio by then lie in the old slots, and get the old mode.
   */
  public long changeoverSamples(Radio.Timing timing) {
    return timing.leadSamples() + leadSamples + noticeSamples();
  }

  /**
   * Where the source goes on after a change of mode: once the relays have changed over, and their
   * answers to its last frame have left the air.
   */
  public long resumeSample(long changeSample, long lastFrameSample, Radio.Timing timing) {
    return Math.max(
        changeSample + changeoverSamples(timing) + noticeSamples(),
        lastFrameSample + plan.beacon().endSample());
  }

  private long noticeSamples() {
    return Math.max(leadSamples / 2, samples(NOTICE_SECONDS));
  }

  /** Whether the relays exchange beacons and share out the lowest roles. */
  public boolean regroups() {
    return !plan.beacon().speakers().isEmpty();
  }

  /** From the start of the source's frame to the beacon slot that follows its answers. */
  public long beaconStartSamples() {
    return plan.beacon().startSample();
  }

  /**
   * From the start of a frame until the destination has reported it at the latest. The skew bound
   * counts twice: a lone relay may be that late, and the receiver then waits for the others.
   */
  public long settlingSamples() {
    boolean direct = plan.answerOf(1).speakers().isEmpty();
    long relayed = direct ? 0 : answerSamples(1) + 2L * air.maxSkewSamples();
    return relayed + 2 * periodSamples();
  }

  /** Refuses a radio that cannot keep to the slots. */
  public void checkJitter(Radio.Timing timing) {
    require(ScheduleKeys.GUARD.name(), guardSamples, timing.jitterSamples());
  }

  /** Refuses a relay's radio that cannot answer in time. */
  public void checkLead(Radio.Timing timing) {
    require(ScheduleKeys.LEAD.name(), answerSamples(1) - sourceSamples, timing.leadSamples());
  }

  private void require(String key, long haveSamples, long needSamples) {
    if (haveSamples < needSamples) {
      String need = Quantity.SECONDS.format(Math.ceil(needSamples * 1e4 / sampleRateHz) / 1e4);
      throw new BadInputException(
          "this radio needs " + key + " to be " + need + " or more; set that for all nodes");
    }
  }
}
