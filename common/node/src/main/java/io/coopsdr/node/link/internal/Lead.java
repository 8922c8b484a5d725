package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import org.jspecify.annotations.Nullable;

/**
 * How long the nodes get to turn a frame round. A round trip takes about six leads, so on the
 * emulator it starts short, grows when bursts are late, and shrinks while none are. Real radios,
 * and a link that sets {@code schedule.lead}, keep that.
 */
final class Lead {
  private static final double LIGHT_SECONDS = 0.011;

  /** Long frames take longer to decode, and the nodes may share a processor. */
  private static final double BUSY_SECONDS = 0.025;

  /** For IP and TCP, a late burst now and then is the price of a short round trip. */
  private static final double BUSY_INTERACTIVE_SECONDS = 0.018;

  private static final double CALLING_SECONDS = 0.04;
  private static final double LONGEST_SECONDS = 0.3;
  private static final double GROWTH = 1.15;
  private static final double LIGHT_SHRINKING = 0.98;
  private static final double BUSY_SHRINKING = 0.993;

  private final @Nullable Double fixedSeconds;
  private final double leastBusySeconds;
  private double lightSeconds = LIGHT_SECONDS;
  private double busySeconds;

  Lead(Config config) {
    leastBusySeconds = Ports.any(config) ? BUSY_INTERACTIVE_SECONDS : BUSY_SECONDS;
    busySeconds = leastBusySeconds;
    boolean fixed = LinkKeys.isSet(config, ScheduleKeys.LEAD) || !AirTimes.isEmulated(config);
    fixedSeconds = fixed ? config.get(ScheduleKeys.LEAD) : null;
  }

  void endTurn(boolean busy, boolean late) {
    if (busy) {
      busySeconds = step(busySeconds, late ? GROWTH : BUSY_SHRINKING, leastBusySeconds);
    } else {
      lightSeconds = step(lightSeconds, late ? GROWTH : LIGHT_SHRINKING, LIGHT_SECONDS);
      busySeconds = step(busySeconds, BUSY_SHRINKING, leastBusySeconds);
    }
  }

  private static double step(double seconds, double factor, double least) {
    return Math.max(least, Math.min(LONGEST_SECONDS, seconds * factor));
  }

  double seconds(boolean busy, boolean calling) {
    if (fixedSeconds != null) {
      return fixedSeconds;
    }
    return Math.max(lightSeconds, Math.max(busy ? busySeconds : 0, calling ? CALLING_SECONDS : 0));
  }
}
