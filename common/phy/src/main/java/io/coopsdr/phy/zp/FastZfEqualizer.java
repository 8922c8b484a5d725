package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * ZP-OFDM-FAST-ZF of Muquet, Wang, Giannakis, de Courville and Duhamel, which the paper names: a
 * P-point transform, maximal-ratio combining and division bin by bin, and the way back. A null in
 * one bin is not recovered, so its diversity is only the number of bands.
 */
final class FastZfEqualizer extends Equalizer {
  private static final int BINS = BLOCK * COUNT;

  /** Keeps the inverse of a dead bin finite. */
  private static final float LEAST_POWER = 1e-12f;

  private final Fft wideFft = new Fft(BLOCK);
  private final List<IqBuffer> responses = new ArrayList<>();
  private final float[] inversePower = new float[BINS];
  private final IqBuffer bins = Lanes.rows(BLOCK);

  FastZfEqualizer() {
    super(Kind.FAST_ZF);
  }

  @Override
  void analyze(List<Band> bands, float[] errors) {
    Arrays.fill(inversePower, LEAST_POWER);
    for (int b = 0; b < bands.size(); b++) {
      if (b == responses.size()) {
        responses.add(Lanes.rows(BLOCK));
      }
      IqBuffer h = responses.get(b);
      h.clear(0, BINS);
      Lanes.copy(bands.get(b).onlyCarrier().taps(), 0, h, 0, bands.get(b).tapCount());
      wideFft.forward(h, COUNT);
      for (int n = 0; n < BINS; n++) {
        inversePower[n] += h.i()[n] * h.i()[n] + h.q()[n] * h.q()[n];
      }
    }
    for (int n = 0; n < BINS; n++) {
      inversePower[n] = 1 / (BLOCK * inversePower[n]);
    }
    toneErrors(errors);
  }

  @Override
  void estimate(List<Band> bands, IqBuffer block) {
    for (int b = 0; b < bands.size(); b++) {
      Band band = bands.get(b);
      Lanes.copy(band.tunedTo(band.onlyCarrier(), bins), 0, bins, 0, BLOCK);
      wideFft.forward(bins, COUNT);
      Samples.multiplyConjugate(bins, 0, responses.get(b), 0, bins, 0, BINS);
      Lanes.add(bins, 0, block, 0, BLOCK);
    }
    for (int p = 0; p < BLOCK; p++) {
      Lanes.scale(block, p, inversePower, p, block, p);
    }
    wideFft.inverse(block, COUNT);
  }

  /** With ρ the autocorrelation of the divided noise, Σ (1 - |d|/N)·ρ[d]·exp(-j2πkd/N). */
  private void toneErrors(float[] errors) {
    bins.clear(0, BINS);
    System.arraycopy(inversePower, 0, bins.i(), 0, BINS);
    wideFft.inverse(bins, COUNT);
    for (int d = 1; d < TONES; d++) {
      // The negative lags are the conjugates: they double the real part.
      Samples.scale(bins, d * COUNT, COUNT, 2 - 2f * d / TONES);
    }
    fft.forward(bins, COUNT);
    System.arraycopy(bins.i(), 0, errors, 0, SIZE);
  }
}
