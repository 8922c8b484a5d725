package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.List;

/** The rates, modes and frame lengths among which rate control chooses, slowest first. */
record Ladders(List<WifiRate> rates, List<Integer> modes, List<Integer> lengths) {
  static final List<WifiRate> RATES = List.of(WifiRate.values());

  private static final List<Integer> LENGTHS = List.of(400, 1200, MacFrame.MAX_BODY_BYTES);

  static Ladders of(Config config) {
    List<Integer> modes = config.get(LinkKeys.SCHEME).modes().stream().map(Mode::number).toList();
    boolean oneMode =
        modes.isEmpty()
            || config.get(LinkKeys.RELAYS) == 0
            || LinkKeys.isSet(config, LinkKeys.MODE);
    return new Ladders(
        LinkKeys.isSet(config, LinkKeys.RATE) ? List.of(config.get(LinkKeys.RATE)) : RATES,
        oneMode ? List.of(LinkKeys.mode(config)) : modes,
        LinkKeys.isSet(config, LinkKeys.FRAME_BYTES)
            ? List.of(LinkKeys.frameBytes(config))
            : LENGTHS);
  }
}
