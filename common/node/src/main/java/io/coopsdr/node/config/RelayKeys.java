package io.coopsdr.node.config;

import java.util.List;

/** The {@code [relay]} table. Its keys may change while a relay runs. */
public final class RelayKeys {
  public static final Key<Boolean> ENABLED =
      Key.flag("relay.enabled", true, "Whether the relay forwards; it listens either way.")
          .perNode();
  public static final Key<Boolean> PRECORRECT =
      Key.flag(
              "relay.precorrect",
              true,
              "Send on the carrier that the source was heard on, so that all relays nearly agree.")
          .perNode();
  public static final Key<Integer> WARM_UP_FRAMES =
      Key.integer(
              "relay.warm_up_frames",
              "0",
              0,
              1_000_000,
              "The fewest frames to rehearse at the start. 10000 take some seconds, and shorten the"
                  + " tail of the latency.")
          .perNode();

  static final Section SECTION =
      new Section("How relays behave", List.of(ENABLED, PRECORRECT, WARM_UP_FRAMES));

  private RelayKeys() {}
}
