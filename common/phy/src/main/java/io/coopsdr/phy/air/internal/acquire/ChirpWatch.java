package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;

import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/**
 * Tells which relays a search step need not look for: one that is in the middle of a burst cannot
 * start another. It may have been cut short, though, or samples may be missing from a recording. So
 * all are looked for wherever the stream repeats as a chirp does, which takes a tenth of the work.
 */
final class ChirpWatch {
  /** Data reach this in about one step of 500, and a chirp does from 7 dB under the rest. */
  private static final double COHERENCE = 0.14;

  private static final int PERIODS = ChirpSearch.WINDOWS - 1;

  private final IqBuffer products = new IqBuffer(PERIODS);
  private final double[] energies = new double[ChirpSearch.WINDOWS];

  /** Bit r is set if relay r is on the air throughout the step from {@code position}. */
  int busyRelays(List<OpenFrame> frames, List<Residual> antennas, long position) {
    int busy = 0;
    for (int f = 0; f < frames.size(); f++) {
      OpenFrame frame = frames.get(f);
      for (int n = 0; n < frame.bursts().size(); n++) {
        Burst burst = frame.bursts().get(n);
        long left = burst.start() + frame.layout().samples() - position;
        if (burst.start() <= position && left >= ChirpSearch.STEP_SAMPLES + 2 * CHIRP_PERIOD) {
          busy |= 1 << burst.relayId();
        }
      }
    }
    for (int n = 0; n < antennas.size() && busy != 0; n++) {
      busy = repeats(antennas.get(n), position) ? 0 : busy;
    }
    return busy;
  }

  private boolean repeats(Residual stream, long position) {
    stream.correlateWithItself(position, CHIRP_PERIOD, PERIODS, products);
    for (int n = 0; n < energies.length; n++) {
      energies[n] = CHIRP_PERIOD * stream.power(position + (long) n * CHIRP_PERIOD, CHIRP_PERIOD);
    }
    for (int first = 0; first + ChirpSearch.SUMMED <= PERIODS; first++) {
      double re = 0, im = 0, energy = 0;
      for (int n = first; n < first + ChirpSearch.SUMMED; n++) {
        re += products.i()[n];
        im += products.q()[n];
        energy += (energies[n] + energies[n + 1]) / 2;
      }
      if (re * re + im * im > COHERENCE * COHERENCE * energy * energy) {
        return true;
      }
    }
    return false;
  }
}
