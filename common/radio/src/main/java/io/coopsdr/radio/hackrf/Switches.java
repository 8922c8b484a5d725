package io.coopsdr.radio.hackrf;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What has to be set between a stop and a start. Each request takes time out of a turnaround, so
 * none is made that would change nothing.
 */
final class Switches {
  /** What a stream needs. */
  record Position(long tunedHz, boolean amp, boolean antennaPower, boolean onTrigger) {}

  private final Unit unit;
  private @Nullable Position known;
  private boolean stoppedSince;

  Switches(Unit unit) {
    this.unit = unit;
  }

  /** Some firmware turns the amplifier and the antenna power off at a stop, and some does not. */
  void noteStop() {
    stoppedSince = true;
  }

  /**
   * Whether a stop must be complete before {@link #set}. One that is still under way would turn the
   * power off again, and tune for the direction that is ending.
   */
  boolean needIdle(Position wanted) {
    return known == null
        || wanted.tunedHz() != known.tunedHz()
        || wanted.amp()
        || wanted.antennaPower();
  }

  void set(Position wanted) throws IOException {
    Position was = known;
    known = null;
    if (was == null || wanted.tunedHz() != was.tunedHz()) {
      unit.call("tune", (lib, dev) -> lib.setFreq(dev, wanted.tunedHz()));
    }
    if (was == null || isDue(was.amp(), wanted.amp())) {
      unit.call("switch its amplifier", (lib, dev) -> lib.setAmpEnable(dev, flag(wanted.amp())));
    }
    if (was == null || isDue(was.antennaPower(), wanted.antennaPower())) {
      unit.call(
          "switch its antenna power",
          (lib, dev) -> lib.setAntennaEnable(dev, flag(wanted.antennaPower())));
    }
    if (was == null || wanted.onTrigger() != was.onTrigger()) {
      unit.call("set its trigger", (lib, dev) -> lib.setHwSyncMode(dev, flag(wanted.onTrigger())));
    }
    known = wanted;
    stoppedSince = false;
  }

  private boolean isDue(boolean wasOn, boolean on) {
    return on != wasOn || (on && stoppedSince);
  }

  static byte flag(boolean on) {
    return (byte) (on ? 1 : 0);
  }
}
