package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Rehearses a link whose rates adapt, by taking turns at one setting of each modulation. */
public final class TwoWayRehearsal {
  private static final List<WifiRate> RATES =
      List.of(WifiRate.MBPS_6, WifiRate.MBPS_18, WifiRate.MBPS_36, WifiRate.MBPS_54);
  private static final List<Integer> FRAME_BYTES = List.of(150, 300, 1500, 3000);

  /** As many frames as a {@link io.coopsdr.node.run.Rehearsal} has SNRs. */
  private static final int FRAMES_EACH = 4;

  private TwoWayRehearsal() {}

  /** Rotates through what {@code work} makes of each setting. */
  public static Runnable of(Config config, Function<Config, Runnable> work) {
    Config modems = new AirTimes(config).modems();
    Ladders ladders = Ladders.of(config);
    List<Runnable> all = new ArrayList<>();
    for (int n = 0; n < RATES.size(); n++) {
      int mode =
          ladders.modes().get((ladders.modes().size() * (n + 1) - 1) / RATES.size() * 15 / 16);
      WifiRate rate = ladders.rates().size() == 1 ? ladders.rates().get(0) : RATES.get(n);
      all.add(
          work.apply(
              modems
                  .with(LinkKeys.MODE, mode)
                  .with(LinkKeys.RATE, rate.mbps())
                  .with(LinkKeys.FRAME_BYTES, FRAME_BYTES.get(n))));
    }
    AtomicLong frames = new AtomicLong();
    return () -> all.get((int) (frames.getAndIncrement() / FRAMES_EACH % all.size())).run();
  }
}
