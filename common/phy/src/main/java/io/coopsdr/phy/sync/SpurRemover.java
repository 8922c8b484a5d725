package io.coopsdr.phy.sync;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;

/**
 * Takes DC and steady tones out of a stream, a block at a time. A tone is shifted to 0 Hz, removed
 * as DC would be, and the rest is shifted back. Seeing the whole block lets it cope with a step or
 * a tone that starts in mid-frame, at the price of one block's delay.
 */
public final class SpurRemover {
  static final int WINDOW = 128;
  static final int WINDOWS = 16;

  /** The length of the blocks that {@link #clean} takes. */
  public static final int BLOCK_SAMPLES = WINDOW * WINDOWS;

  private static final int MAX_TONES = 3;

  /** A tone's bin stands this far above the bins on both sides. */
  private static final float MIN_PROMINENCE = 4;

  private static final int NEIGHBOUR_BINS = 3;

  /** How well a tone's phase must advance evenly from window to window, 1 being perfectly. */
  private static final double MIN_COHERENCE = 0.7;

  private final DcRemover dc = new DcRemover();
  private final DcRemover tone = new DcRemover();
  private final Fft fft = new Fft(WINDOW);
  private final IqBuffer spectra = new IqBuffer(BLOCK_SAMPLES);
  private final IqBuffer turn = new IqBuffer(1);
  private final float[] power = new float[WINDOW];

  /** Cleans the next {@link #BLOCK_SAMPLES} finite samples in place. */
  public void clean(IqBuffer block) {
    dc.clean(block);
    for (int n = 0; n < MAX_TONES; n++) {
      double cyclesPerSample = findTone(block);
      if (Double.isNaN(cyclesPerSample)) {
        return;
      }
      Mixer.rotate(block, 0, BLOCK_SAMPLES, -cyclesPerSample, 0);
      tone.forget();
      tone.clean(block);
      Mixer.rotate(block, 0, BLOCK_SAMPLES, cyclesPerSample, 0);
    }
  }

  /** The frequency of the strongest tone, or NaN if there is none. */
  private double findTone(IqBuffer block) {
    Transpose.gather(block, 0, WINDOW, WINDOW, WINDOWS, spectra, WINDOWS);
    fft.forward(spectra, WINDOWS);
    for (int bin = 0; bin < WINDOW; bin++) {
      power[bin] = (float) Samples.energy(spectra, bin * WINDOWS, WINDOWS);
    }
    int peak = -1;
    for (int bin = 0; bin < WINDOW; bin++) {
      float beside = Math.max(at(bin - NEIGHBOUR_BINS), at(bin + NEIGHBOUR_BINS));
      if (power[bin] > MIN_PROMINENCE * beside && (peak < 0 || power[bin] > power[peak])) {
        peak = bin;
      }
    }
    if (peak < 0) {
      return Double.NaN;
    }
    Samples.dot(spectra, peak * WINDOWS + 1, spectra, peak * WINDOWS, WINDOWS - 1, turn, 0);
    if (Math.hypot(turn.i()[0], turn.q()[0]) < MIN_COHERENCE * power[peak]) {
      return Double.NaN;
    }
    double fraction = Math.atan2(turn.q()[0], turn.i()[0]) / (2 * Math.PI);
    // Half-way between two bins, the stronger neighbour tells which side the tone is on.
    if (Math.abs(fraction) > 0.4 && (fraction > 0) != (at(peak + 1) > at(peak - 1))) {
      fraction -= Math.signum(fraction);
    }
    return (peak + fraction) / WINDOW;
  }

  private float at(int bin) {
    return power[bin & (WINDOW - 1)];
  }
}
