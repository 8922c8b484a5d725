package io.coopsdr.node.config;

import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import java.util.List;

/** The {@code [schedule]} table. */
public final class ScheduleKeys {
  private static final Idle NO_SECOND_RELAY = Idle.when(LinkKeys.RELAYS, relays -> relays < 2);
  private static final Idle NO_SHARED_CODE =
      at ->
          Idle.when(RelayKeys.STRATEGY, strategy -> strategy != RelayKeys.Strategy.DECODE)
              .reason(at);
  private static final Idle IN_LOCKSTEP = Idle.when(EmulatorKeys.LOCKSTEP, on -> on);

  /** Nodes rehearse only to keep up with the wall clock. */
  static final Idle NO_REHEARSAL =
      at ->
          IN_LOCKSTEP.reason(at).or(() -> Idle.when(ScheduleKeys.WARM_UP, s -> s == 0).reason(at));

  public static final Key<Double> LEAD =
      Key.quantity(
              "schedule.lead",
              "100 ms",
              Quantity.SECONDS,
              0,
              2,
              "The least time from a frame's end to its relaying. It adds delay but costs no air time.")
          .orAuto();
  public static final Key<Double> GUARD =
      Key.quantity(
          "schedule.guard",
          "",
          Quantity.SECONDS,
          1e-5,
          1,
          "The silence after each slot. Unset, it is 0.5 ms more than the radios need for their jitter"
              + " and turnaround.");
  public static final Key<Boolean> SLOT_PER_RELAY =
      Key.flag(
              "schedule.slot_per_relay",
              false,
              "Relays send one after another instead of together.")
          .idleIf(NO_SECOND_RELAY)
          .idleIf(NO_SHARED_CODE);
  public static final Key<Boolean> REGROUP =
      Key.flag(
              "schedule.regroup",
              true,
              "In a scheme with groups, relays exchange beacons and fill the gaps that failed ones leave.")
          .idleIf(NO_SECOND_RELAY)
          .idleIf(NO_SHARED_CODE)
          .idleIf(LinkKeys.SCHEME, scheme -> !scheme.regroups())
          .idleIf(LinkKeys.TWO_WAY, on -> on);
  public static final Key<Double> WARM_UP =
      Key.quantity(
              "schedule.warm_up",
              "30 s",
              Quantity.SECONDS,
              0,
              600,
              "The longest that a node rehearses before it goes on the air. It stops once it is fast.")
          .idleIf(IN_LOCKSTEP)
          .presetTo("0 s");

  public static final Key<Boolean> WARM_ALL_SCHEMES =
      Key.flag(
              "schedule.warm_all_schemes",
              false,
              "Rehearse every scheme, so that a change in mid-run is smooth. A demo without an end does.")
          .idleIf(NO_REHEARSAL)
          .idleIf(LinkKeys.NO_PHASE_TWO)
          .presetTo("true");

  static final Section SECTION =
      new Section(
          "Who sends when",
          List.of(LEAD, GUARD, SLOT_PER_RELAY, REGROUP, WARM_UP, WARM_ALL_SCHEMES),
          config -> {
            var unused = new Schedule(config);
          });

  private ScheduleKeys() {}
}
