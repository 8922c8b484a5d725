package io.coopsdr.phy.air.internal.acquire;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/** Where bursts are, and what their preambles went through. */
public interface Sounder {
  /** A search moves on by this much at a time. */
  int STEP_SAMPLES = ChirpSearch.STEP_SAMPLES;

  /** Takes the bursts that a search finds. */
  interface Finds {
    /** Whether the search at hand could find anything new of this relay. */
    default boolean seeks(int relayId) {
      return true;
    }

    boolean isNew(int relayId, long sample);

    /** Measures a new burst and subtracts its opening. */
    void take(Arrival arrival);
  }

  /** Offers the new bursts that start within a step from {@code position}. */
  void search(Residual residual, long position, Finds finds);

  /** The same on every antenna, each of which has its own taker. */
  default void search(List<Residual> antennas, long position, List<? extends Finds> finds) {
    for (int n = 0; n < antennas.size(); n++) {
      search(antennas.get(n), position, finds.get(n));
    }
  }

  /** Offers the new bursts that start with one that was found, and show now that it is gone. */
  void searchBeside(Residual residual, long origin, Finds finds);

  /** Whether a burst that no search could see is at the probe's place, given its whole preamble. */
  boolean confirms(Burst probe, Residual.Stretch preamble, BurstLayout layout);

  /** Writes the taps of a burst whose preamble is in the stream, and returns its carrier. */
  Carrier measure(Burst burst, IqBuffer taps);
}
