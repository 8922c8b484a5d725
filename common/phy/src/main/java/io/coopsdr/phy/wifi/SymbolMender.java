package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * Undoes damage that is simple in time but spreads over all carriers: a step in gain and phase, or
 * a short run of spoilt samples. Before any decision, the pilots and the empty carriers are the 16
 * equations from which its place and size are found; afterwards all 64 carriers are.
 *
 * <p>Each method takes a symbol whose spectrum has had {@code tilt} radians a carrier taken out.
 */
final class SymbolMender {
  private static final int MAX_RUN = 8;

  /** One more sample joins a run if it explains this many times the noise. */
  private static final double SAMPLE_PENALTY = 3;

  /** Steps of up to 40 dB. */
  private static final double MAX_POWER_RATIO = 1e4;

  private final Fft fft = new Fft(SIZE);
  private final IqBuffer residual = new IqBuffer(SIZE);
  private final IqBuffer samples = new IqBuffer(SIZE);
  private final IqBuffer late = new IqBuffer(SIZE);
  private final IqBuffer product = new IqBuffer(1);
  private final IqBuffer weights = new IqBuffer(SIZE);
  private final IqBuffer run = new IqBuffer(MAX_RUN);
  private final IqBuffer factor = new IqBuffer(MAX_RUN * MAX_RUN);

  /** Row n is the spectrum of a unit sample at n. */
  private final IqBuffer impulses = new IqBuffer(SIZE * SIZE);

  private final IqBuffer row = new IqBuffer(SIZE);

  SymbolMender() {
    for (int n = 0; n < SIZE; n++) {
      for (int c = 0; c < SIZE; c++) {
        Phasor.set(impulses, n * SIZE + c, -2 * Math.PI * n * c / SIZE);
      }
    }
  }

  /**
   * Scales the samples from some instant on by the κ that best restores the symbol. With B the
   * spectrum of those samples, that minimises |Y − H X + (κ − 1) B|² over κ and the instant.
   *
   * @param decided whether the symbol's data points can be relied on
   * @param correction receives κ
   */
  void undoStep(TrackedSymbol symbol, double tilt, boolean decided, IqBuffer correction) {
    loadResidual(symbol, tilt, decided);
    for (int c = 0; c < SIZE; c++) {
      weights.i()[c] = (float) Math.sqrt(weights.i()[c]);
    }
    for (int n = 0; !decided && n < Carriers.DATA.length; n++) {
      weights.i()[Carriers.DATA[n]] = 0;
    }
    Samples.multiply(residual, 0, weights, 0, residual, 0, SIZE);
    Samples.scale(symbol.received, 0, 1f / SIZE, 0, samples, 0, SIZE);
    Carriers.tilt(samples, tilt);
    fft.inverse(samples, 1);
    late.clear(0, SIZE);
    int instant = SIZE;
    double mostExplained = 0;
    float changeI = 0, changeQ = 0;
    for (int n = SIZE - 1; n >= 0; n--) {
      Samples.multiply(impulses, n * SIZE, weights, 0, row, 0, SIZE);
      Samples.addScaled(row, 0, samples.i()[n], samples.q()[n], late, 0, SIZE);
      Samples.dot(residual, 0, late, 0, SIZE, product, 0);
      double energy = Samples.energy(late, 0, SIZE);
      double i = -product.i()[0] / energy, q = -product.q()[0] / energy;
      double explained = (i * i + q * q) * energy, ratio = (1 + i) * (1 + i) + q * q;
      if (explained > mostExplained && ratio < MAX_POWER_RATIO && ratio > 1 / MAX_POWER_RATIO) {
        mostExplained = explained;
        instant = n;
        changeI = (float) i;
        changeQ = (float) q;
      }
    }
    samples.clear(0, instant);
    addSamples(symbol, tilt, changeI, changeQ);
    correction.i()[0] = 1 + changeI;
    correction.q()[0] = changeQ;
  }

  /**
   * Finds the run of samples that best explains the residual, and takes its errors out. With u the
   * weighted residual in time and G = L Lᴴ the Gram matrix of a run, which is the same at every
   * place, a run explains |L⁻¹ u|², and its first k samples the first k terms of that.
   */
  void undoClick(TrackedSymbol symbol, double tilt, boolean decided) {
    loadResidual(symbol, tilt, decided);
    Samples.multiply(residual, 0, weights, 0, residual, 0, SIZE);
    fft.inverse(residual, 1);
    fft.inverse(weights, 1);
    factorGram();
    int first = 0, length = 0;
    double bestScore = 0;
    for (int n = 0; n < SIZE; n++) {
      double score = 0;
      for (int k = 0; k < MAX_RUN && n + k < SIZE; k++) {
        score += substitute(n, k) - SAMPLE_PENALTY;
        if (score > bestScore) {
          bestScore = score;
          first = n;
          length = k + 1;
        }
      }
    }
    for (int k = 0; k < length; k++) {
      substitute(first, k);
    }
    samples.clear(0, SIZE);
    for (int k = length - 1; k >= 0; k--) {
      float i = run.i()[k], q = run.q()[k];
      for (int m = k + 1; m < length; m++) {
        float li = factor.i()[m * MAX_RUN + k], lq = factor.q()[m * MAX_RUN + k];
        i -= li * samples.i()[first + m] + lq * samples.q()[first + m];
        q -= li * samples.q()[first + m] - lq * samples.i()[first + m];
      }
      samples.i()[first + k] = i / factor.i()[k * MAX_RUN + k];
      samples.q()[first + k] = q / factor.i()[k * MAX_RUN + k];
    }
    addSamples(symbol, tilt, -1, 0);
  }

  /** Y − H X as it was received, and its weights. Undecided data counts as noise. */
  private void loadResidual(TrackedSymbol symbol, double tilt, boolean decided) {
    symbol.residual(residual);
    weights.clear(0, SIZE);
    for (int c = 0; c < SIZE; c++) {
      weights.i()[c] = 1 / symbol.noise[c];
    }
    // The sender's carrier may leak.
    weights.i()[Carriers.CENTRE] = 0;
    for (int n = 0; !decided && n < Carriers.DATA.length; n++) {
      int c = Carriers.DATA[n];
      residual.i()[c] = symbol.received.i()[c];
      residual.q()[c] = symbol.received.q()[c];
      weights.i()[c] = 1 / (symbol.noise[c] + symbol.channelPower(c));
    }
    Carriers.tilt(residual, tilt);
  }

  private void addSamples(TrackedSymbol symbol, double tilt, float gainI, float gainQ) {
    fft.forward(samples, 1);
    Carriers.tilt(samples, -tilt);
    Samples.addScaled(samples, 0, gainI, gainQ, symbol.received, 0, SIZE);
  }

  /** Cholesky, for G[a][b] = the weights' transform at a − b. */
  private void factorGram() {
    float[] li = factor.i(), lq = factor.q();
    for (int a = 0; a < MAX_RUN; a++) {
      for (int b = 0; b <= a; b++) {
        float i = weights.i()[a - b], q = weights.q()[a - b];
        for (int k = 0; k < b; k++) {
          int x = a * MAX_RUN + k, y = b * MAX_RUN + k;
          i -= li[x] * li[y] + lq[x] * lq[y];
          q -= lq[x] * li[y] - li[x] * lq[y];
        }
        int at = a * MAX_RUN + b;
        if (a == b) {
          li[at] = (float) Math.sqrt(Math.max(i, 1e-5 * weights.i()[0]));
        } else {
          li[at] = i / li[b * MAX_RUN + b];
          lq[at] = q / li[b * MAX_RUN + b];
        }
      }
    }
  }

  /** Puts term k of L⁻¹ u in {@link #run}, after the terms before it, and returns its power. */
  private float substitute(int first, int k) {
    float i = residual.i()[first + k], q = residual.q()[first + k];
    for (int m = 0; m < k; m++) {
      float li = factor.i()[k * MAX_RUN + m], lq = factor.q()[k * MAX_RUN + m];
      i -= li * run.i()[m] - lq * run.q()[m];
      q -= li * run.q()[m] + lq * run.i()[m];
    }
    float scale = 1 / factor.i()[k * MAX_RUN + k];
    run.i()[k] = i * scale;
    run.q()[k] = q * scale;
    return (i * i + q * q) * scale * scale;
  }
}
