package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Equalizer.SIZE;
import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.zp.Band.Carrier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Each tone's mean squared error when carriers beat within a band. The exact figure would cost N
 * solutions a block; this is the mean over the block's time t of 1 / (λ + Σ_bands |H(tone, t)|²).
 * That is close at low SNR, where soft values count, and rough for fast beats at high SNR.
 */
final class BeatingErrors {
  private static final int INSTANTS = 32;

  /** Instants spaced by the golden ratio keep step with no beat frequency. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final List<IqBuffer> responses = new ArrayList<>();
  private final IqBuffer response = Lanes.rows(TONES);
  private final float[] floor = new float[SIZE];
  private final float[] power = new float[SIZE];

  void compute(List<Band> bands, float loading, Fft fft, float[] errors) {
    transform(bands, fft);
    // A block of N samples cannot resolve a null, so zero forcing sees some 1/N of the mean power.
    for (int n = 0; n < SIZE; n++) {
      floor[n] = loading > 0 ? loading : power[n % COUNT] / TONES;
    }
    Arrays.fill(errors, 0);
    for (int instant = 0; instant < INSTANTS; instant++) {
      System.arraycopy(floor, 0, power, 0, SIZE);
      double time = TONES * (instant * GOLDEN % 1);
      int next = 0;
      for (Band band : bands) {
        response.clear(0, SIZE);
        for (Carrier carrier : band.carriers()) {
          double angle = 2 * Math.PI * carrier.cfo() * time;
          float i = (float) Math.cos(angle);
          float q = (float) Math.sin(angle);
          Samples.addScaled(responses.get(next++), 0, i, q, response, 0, SIZE);
        }
        addPower(response.i(), response.q(), power);
      }
      addInverse(power, errors);
    }
  }

  /** Finds each carrier's frequency response, and leaves each lane's energy in {@code power}. */
  private void transform(List<Band> bands, Fft fft) {
    Arrays.fill(power, 0, COUNT, 0);
    int next = 0;
    for (Band band : bands) {
      for (Carrier carrier : band.carriers()) {
        if (next == responses.size()) {
          responses.add(Lanes.rows(TONES));
        }
        IqBuffer h = responses.get(next++);
        h.clear(0, SIZE);
        Lanes.copy(carrier.taps(), 0, h, 0, band.tapCount());
        for (int n = 0; n < band.tapCount() * COUNT; n++) {
          power[n % COUNT] += h.i()[n] * h.i()[n] + h.q()[n] * h.q()[n];
        }
        fft.forward(h, COUNT);
      }
    }
  }

  private static void addPower(float[] i, float[] q, float[] sum) {
    for (int n = 0; n < SIZE; n++) {
      sum[n] += i[n] * i[n] + q[n] * q[n];
    }
  }

  private static void addInverse(float[] x, float[] sum) {
    for (int n = 0; n < SIZE; n++) {
      sum[n] += (1f / INSTANTS) / x[n];
    }
  }
}
