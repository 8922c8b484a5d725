package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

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

  /** Scratch space for one term of the Gram matrix in each symbol. */
  final IqBuffer terms = new IqBuffer(Segment.SYMBOLS);

  /** This pair's part of the zero-forcing filter. */
  final GridFilter zeroForcing;

  private final GridFilter canceller;

  /** 1 on the source's bins. */
  private final float[] sourceMask = new float[Segment.FFT_SIZE];

  /** Leakage power by the source's bin less the victim's, plus the FFT size. */
  private final float[] leakage = new float[2 * Segment.FFT_SIZE];

  /** The power gains of {@link #canceller}, by the victim's bin and the source's. */
  private final float[] cancelledPower = new float[Segment.FFT_SIZE * Segment.FFT_SIZE];

  private boolean cancellerReady;
  private double peakLeakage;

  Crosstalk(LinkView victim, LinkView source) {
    this.victim = victim;
    this.source = source;
    for (int bin : source.role.bins()) {
      sourceMask[bin] = 1;
    }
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
        double sum = Samples.dot(leakage, Segment.FFT_SIZE - bin, sourceMask, 0, Segment.FFT_SIZE);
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
    prepareCanceller();
    return (float)
        Samples.dot(cancelledPower, bin * Segment.FFT_SIZE, sourcePowers, 0, Segment.FFT_SIZE);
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
    prepareCanceller();
    canceller.addTo(source.rebuilt, phases, victim.cleaned);
  }

  private void prepareCanceller() {
    if (!cancellerReady) {
      int[] rows = victim.role.bins();
      int[] columns = source.role.bins();
      for (int r = 0; r < rows.length; r++) {
        for (int c = 0; c < columns.length; c++) {
          boolean joint = victim.role.site(rows[r]) == source.role.site(columns[c]);
          double re = joint ? 0 : -ici.re(rows[r], columns[c]);
          double im = joint ? 0 : -ici.im(rows[r], columns[c]);
          canceller.set(r, c, re, im);
          cancelledPower[rows[r] * Segment.FFT_SIZE + columns[c]] = (float) (re * re + im * im);
        }
      }
      cancellerReady = true;
    }
  }
}
