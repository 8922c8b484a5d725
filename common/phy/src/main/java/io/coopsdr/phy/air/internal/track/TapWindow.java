package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.residual.Taps;

/** The run of taps in which a burst's paths lie once the drift is undone. It only grows. */
final class TapWindow {
  /** The autocorrelations reach this far. */
  static final int MAX_TAPS = Autocorrelation.LAGS;

  private static final int LOWEST = (Taps.TAPS - MAX_TAPS) / 2;

  /** Taps on either side of a path that the skirts of a fractional delay need. */
  private static final int SKIRT_TAPS = 3;

  private int first;
  private int end;

  void reset(Taps.Profile preamble) {
    first = Taps.CENTRE;
    end = Taps.CENTRE;
    include((int) Math.round(preamble.firstPath()));
    include((int) Math.round(preamble.lastPath()));
  }

  /** Takes in a path at this tap. */
  void include(int tap) {
    first = Math.max(Math.min(first, tap - SKIRT_TAPS), LOWEST);
    end = Math.min(Math.max(end, tap + SKIRT_TAPS + 1), LOWEST + MAX_TAPS);
  }

  int first() {
    return first;
  }

  int size() {
    return end - first;
  }
}
