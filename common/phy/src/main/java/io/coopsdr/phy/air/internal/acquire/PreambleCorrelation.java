package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_START;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/** The autocorrelation of one relay's whole preamble, worked out anew only when that changes. */
final class PreambleCorrelation {
  private static final int REST = PREAMBLE_SAMPLES - ROLE_START;

  private final Autocorrelation whole = new Autocorrelation();
  private final IqBuffer rest = new IqBuffer(REST);

  Autocorrelation of(Burst burst) {
    IqBuffer preamble = burst.known().samples();
    if (!Arrays.equals(preamble.i(), ROLE_START, PREAMBLE_SAMPLES, rest.i(), 0, REST)
        || !Arrays.equals(preamble.q(), ROLE_START, PREAMBLE_SAMPLES, rest.q(), 0, REST)) {
      preamble.copyTo(ROLE_START, rest, 0, REST);
      whole.extend(burst.training().openingCorrelation, ROLE_START, preamble, PREAMBLE_SAMPLES);
    }
    return whole;
  }
}
