package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.BadInputException;
import java.util.List;
import java.util.Optional;

/** The {@code [relay]} table. All but its strategy may change while a relay runs. */
public final class RelayKeys {
  /** What the relays do with a frame. */
  public enum Strategy {
    DECODE,
    AMPLIFY,
    SELECT
  }

  public static final Key<Strategy> STRATEGY =
      Key.choice(
              "relay.strategy",
              Strategy.DECODE,
              "All relays decode and send the scheme together; each amplifies in its own slot; or the best one alone sends, which needs link.two_way.")
          .idleIf(LinkKeys.NO_RELAYS);

  /** Relays that amplify send no phase II frame. */
  static final Idle AMPLIFYING = Idle.when(STRATEGY, Strategy.AMPLIFY::equals);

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
          .idleIf(AMPLIFYING)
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
      new Section(
          "How relays behave",
          List.of(STRATEGY, ENABLED, PRECORRECT, WARM_UP_FRAMES),
          RelayKeys::check);

  private RelayKeys() {}

  /** Whether the link has relays, and they follow this strategy. */
  public static boolean follow(Config config, Strategy strategy) {
    return config.get(LinkKeys.RELAYS) > 0 && config.get(STRATEGY) == strategy;
  }

  private static void check(Config config) {
    boolean twoWay = config.get(LinkKeys.TWO_WAY);
    if (follow(config, Strategy.SELECT) && !twoWay) {
      throw new BadInputException(
          "relay.strategy = select picks the relay by what the destination reports, and a one-way"
              + " link has no way back; pass --two-way");
    } else if (follow(config, Strategy.AMPLIFY) && twoWay) {
      throw new BadInputException(
          "relay.strategy = amplify needs a one-way link: a two-way link's relays must decode each"
              + " frame to learn its slots");
    }
  }
}
