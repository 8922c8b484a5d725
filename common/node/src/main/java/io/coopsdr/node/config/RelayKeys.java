package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import java.util.List;
import java.util.Optional;

/** The {@code [relay]} table. Its keys may change while a relay runs. */
public final class RelayKeys {
  private static final Idle NOT_A_RELAY =
      at ->
          LinkKeys.NO_RELAYS
              .reason(at)
              .or(
                  () ->
                      at.node().isRelay()
                          ? Optional.empty()
                          : Optional.of("the " + at.node() + " is no relay"));

  public static final Key<Boolean> ENABLED =
      Key.flag("relay.enabled", true, "Whether the relay forwards; it listens either way.")
          .perNode()
          .idleIf(NOT_A_RELAY);

  /** Nothing of a relay that does not forward reaches the destination. */
  public static final Idle SWITCHED_OFF =
      at ->
          at.nodes().stream()
              .filter(NodeId::isRelay)
              .flatMap(relay -> Idle.when(ENABLED, on -> !on).reason(at.at(relay)).stream())
              .findFirst();

  public static final Key<Boolean> PRECORRECT =
      Key.flag(
              "relay.precorrect",
              true,
              "Send on the carrier that the source was heard on, so that all relays nearly agree.")
          .perNode()
          .idleIf(NOT_A_RELAY)
          .idleIf(SWITCHED_OFF);
  public static final Key<Integer> WARM_UP_FRAMES =
      Key.integer(
              "relay.warm_up_frames",
              "0",
              0,
              1_000_000,
              "The fewest frames to rehearse at the start. 10000 take some seconds, and shorten the"
                  + " tail of the latency.")
          .perNode()
          .idleIf(NOT_A_RELAY)
          .idleIf(ScheduleKeys.NO_REHEARSAL);

  static final Section SECTION =
      new Section("How relays behave", List.of(ENABLED, PRECORRECT, WARM_UP_FRAMES));

  private RelayKeys() {}
}
