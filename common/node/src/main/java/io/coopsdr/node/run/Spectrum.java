package io.coopsdr.node.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.RxBlock;
import java.util.Arrays;

/** An averaged periodogram of a small share of the received stream, for display. */
final class Spectrum {
  private static final int BINS = 128;
  private static final double LOOKS_PER_SECOND = 250;
  private static final double FLOOR_POWER = 1e-12;

  private final Fft fft = new Fft(BINS);
  private final IqBuffer scratch = new IqBuffer(BINS);
  private final float[] window = new float[BINS];
  private final double[] power = new double[BINS];
  private final long spacingSamples;
  private long nextSample;
  private int looks;

  Spectrum(double sampleRateHz) {
    spacingSamples = Math.round(sampleRateHz / LOOKS_PER_SECOND);
    // A Hann window, scaled so that a full-scale tone reads 0 dB.
    for (int n = 0; n < BINS; n++) {
      window[n] = (float) ((1 - Math.cos(2 * Math.PI * n / BINS)) / BINS);
    }
  }

  void observe(RxBlock block) {
    nextSample = Math.max(nextSample, block.firstSample());
    for (; nextSample + BINS <= block.endSample(); nextSample += spacingSamples) {
      int offset = (int) (nextSample - block.firstSample());
      float[] i = scratch.i();
      float[] q = scratch.q();
      for (int n = 0; n < BINS; n++) {
        i[n] = block.samples().i()[offset + n] * window[n];
        q[n] = block.samples().q()[offset + n] * window[n];
      }
      fft.forward(scratch, 0, scratch, 0);
      for (int k = 0; k < BINS; k++) {
        power[k] += i[k] * i[k] + q[k] * q[k];
      }
      looks++;
    }
  }

  /** Writes dB of full scale from −fs/2 upward, or nothing if no sample came, and starts anew. */
  void drainTo(ArrayNode decibels) {
    for (int k = 0; k < BINS && looks > 0; k++) {
      double mean = power[(k + BINS / 2) % BINS] / looks;
      decibels.add(JsonLines.rounded(10 * Math.log10(mean + FLOOR_POWER), 1));
    }
    Arrays.fill(power, 0);
    looks = 0;
  }
}
