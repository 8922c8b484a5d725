package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * How one relay of a branch shows in the matched filter of another, or of itself. What falls on the
 * same tone or pair belongs to the same block and is detected jointly; the rest is called leakage.
 */
final class Crosstalk {
  final LinkView victim;
  final LinkView source;
  final Ici ici = new Ici(Segment.FFT_SIZE);

  /** The source's carrier against the victim's, in each symbol. */
  final IqBuffer phases = new IqBuffer(Segment.SYMBOLS);

  /** This pair's part of the zero-forcing filter. */
  final GridFilter zeroForcing;

  private final GridFilter canceller;

  /** Leakage power by the source's bin less the victim's, plus the FFT size. */
  private final float[] leakage = new float[2 * Segment.FFT_SIZE];

  private boolean cancellerReady;
  private double peakLeakage;

  Crosstalk(LinkView victim, LinkView source) {
    this.victim = victim;
    this.source = source;
    zeroForcing = new GridFilter(victim.role.bins(), source.role.bins());
    canceller = new GridFilter(victim.role.bins(), source.role.bins());
  }

  /** Starts a frame, once both links are tuned. */
  void tune() {
    ici.setOffset(source.offsetSubcarriers() - victim.offsetSubcarriers());
    for (int symbol = 0; symbol < Segment.SYMBOLS; symbol++) {
      double phase = 2 * Math.PI * (source.phaseCycles(symbol) - victim.phaseCycles(symbol));
      phases.i()[symbol] = (float) Math.cos(phase);
      phases.q()[symbol] = (float) Math.sin(phase);
    }
    for (int d = 1; d < Segment.FFT_SIZE; d++) {
      leakage[d] = (float) (ici.re(0, d) * ici.re(0, d) + ici.im(0, d) * ici.im(0, d));
      leakage[d + Segment.FFT_SIZE] = leakage[d];
    }
    peakLeakage = 0;
    if (victim != source) {
      for (int bin : victim.role.bins()) {
        float sum = 0;
        for (int other : source.role.bins()) {
          sum += leakage[other - bin + Segment.FFT_SIZE];
        }
        peakLeakage = Math.max(peakLeakage, sum);
      }
    }
    cancellerReady = false;
  }

  /** Roughly the most power that leaks into any one tone in the segment now loaded. */
  double peakLeakagePower() {
    return peakLeakage * source.tonePower();
  }

  /** The power that leaks into a bin if the source sends these powers, by bin. */
  float leakagePower(int bin, float[] sourcePowers) {
    float sum = 0;
    for (int other : source.role.bins()) {
      if (!isJoint(bin, other)) {
        sum += leakage[other - bin + Segment.FFT_SIZE] * sourcePowers[other];
      }
    }
    return sum;
  }

  private boolean isJoint(int victimBin, int sourceBin) {
    return victim.role.site(victimBin) == source.role.site(sourceBin);
  }

  /** Whether some tone of each arrives at nearly one frequency: the ICI matrix is near singular. */
  boolean collides() {
    for (int bin : victim.role.bins()) {
      for (int other : source.role.bins()) {
        if (victim != source && ici.distance(bin, other) <= Ici.COLLISION_DISTANCE) {
          return true;
        }
      }
    }
    return false;
  }

  /** Subtracts the leakage of the source's rebuilt tones from the victim's cleaned ones. */
  void cancel() {
    if (!cancellerReady) {
      int[] rows = victim.role.bins();
      int[] columns = source.role.bins();
      for (int r = 0; r < rows.length; r++) {
        for (int c = 0; c < columns.length; c++) {
          double sign = isJoint(rows[r], columns[c]) ? 0 : -1;
          canceller.set(
              r, c, sign * ici.re(rows[r], columns[c]), sign * ici.im(rows[r], columns[c]));
        }
      }
      cancellerReady = true;
    }
    canceller.addTo(source.rebuilt, phases, victim.cleaned);
  }
}
