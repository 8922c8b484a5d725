package io.coopsdr.phy.zp;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/**
 * One group's blocks as they were received, one to a lane and scaled to unit noise power:
 *
 * <pre>
 * samples[n] = Σ_carriers exp(j2π·cfo·n) · Σ_l taps[l] · x[n − l] + noise
 * </pre>
 *
 * for n below P, where x is the unshifted block: the relays' shifts are part of the taps.
 */
record Band(IqBuffer samples, int tapCount, List<Carrier> carriers) {
  /** The relays of a group that share a carrier offset, which is in cycles per row. */
  record Carrier(IqBuffer taps, double cfo) {}

  /** The samples without a carrier's offset, in {@code scratch} unless it has none. */
  IqBuffer tunedTo(Carrier carrier, IqBuffer scratch) {
    if (carrier.cfo() == 0) {
      return samples;
    }
    Lanes.rotate(samples, scratch, TonePlan.BLOCK, -carrier.cfo());
    return scratch;
  }

  /** The carrier of a band that must have just one. */
  Carrier onlyCarrier() {
    if (carriers.size() != 1) {
      throw new IllegalStateException("this equaliser takes one carrier offset in a band");
    }
    return carriers.get(0);
  }
}
