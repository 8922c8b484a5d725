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

  static final Section SECTION = new Section("How relays behave", List.of(ENABLED, PRECORRECT));

  private RelayKeys() {}
}
