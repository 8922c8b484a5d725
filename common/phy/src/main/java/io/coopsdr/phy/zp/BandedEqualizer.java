package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.PAD;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.zp.Band.Carrier;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.List;

/**
 * True zero forcing or MMSE: x = (HᴴH + λI)⁻¹·Hᴴy, where H stacks the tall convolution matrices of
 * all bands. The bands' Gram matrices and matched-filter outputs add up. The Gram matrix has as
 * many diagonals as the channel has taps, and is Toeplitz unless carriers beat within a band.
 */
final class BandedEqualizer extends Equalizer {
  private final BandedCholesky cholesky = new BandedCholesky();
  private final BeatingErrors beatingErrors = new BeatingErrors();
  private final IqBuffer first = Lanes.rows(TonePlan.BLOCK);
  private final IqBuffer second = Lanes.rows(TONES);
  private final IqBuffer correlation = Lanes.rows(PAD + 1);

  BandedEqualizer(Kind kind) {
    super(kind);
  }

  @Override
  void analyze(List<Band> bands, float[] errors) {
    int width = 1;
    boolean beating = false;
    for (Band band : bands) {
      width = Math.max(width, band.tapCount());
      beating |= band.carriers().size() > 1;
    }
    IqBuffer gram = cholesky.begin(width);
    Lanes.clear(gram, 0, width);
    Samples.addConstant(gram, 0, loading, 0, gram, 0, COUNT);
    for (Band band : bands) {
      for (Carrier carrier : band.carriers()) {
        correlate(carrier.taps(), carrier.taps(), band.tapCount(), gram);
      }
    }
    if (beating) {
      for (int m = 1; m < TONES; m++) {
        Lanes.copy(gram, 0, gram, m * width, width);
      }
      for (Band band : bands) {
        addBeats(band, gram, width);
      }
      cholesky.factor();
      beatingErrors.compute(bands, loading, fft, errors);
    } else {
      cholesky.factorToeplitz();
      toeplitzErrors(errors);
    }
  }

  @Override
  void estimate(List<Band> bands, IqBuffer block) {
    for (Band band : bands) {
      for (Carrier carrier : band.carriers()) {
        IqBuffer y = band.tunedTo(carrier, first);
        for (int m = 0; m < TONES; m += 2) {
          Lanes.twoDots(
              Term.PLUS_CONJUGATE_A,
              carrier.taps(),
              0,
              1,
              y,
              m,
              1,
              band.tapCount(),
              block,
              m,
              m + 1);
        }
      }
    }
    cholesky.solve(block);
  }

  /** out[d] += Σ conj(a[l])·b[l+d]. */
  private static void correlate(IqBuffer a, IqBuffer b, int tapCount, IqBuffer out) {
    for (int d = 0; d < tapCount; d++) {
      Lanes.dot(Term.PLUS_CONJUGATE_A, a, 0, 1, b, d, 1, tapCount - d, out, d);
    }
  }

  /** G[m+d][m] += Σ conj(a[l])·b[l+d]·exp(j2π·Δ·(m+d+l)) for each two carriers Δ apart. */
  private void addBeats(Band band, IqBuffer gram, int width) {
    int taps = band.tapCount();
    List<Carrier> carriers = band.carriers();
    for (int a = 0; a < carriers.size(); a++) {
      for (int b = 0; b < carriers.size(); b++) {
        if (a != b) {
          double beat = carriers.get(b).cfo() - carriers.get(a).cfo();
          Lanes.rotate(carriers.get(b).taps(), second, taps, beat);
          Lanes.clear(correlation, 0, taps);
          correlate(carriers.get(a).taps(), second, taps, correlation);
          for (int m = 0; m < TONES; m++) {
            float i = (float) Math.cos(2 * Math.PI * beat * m);
            float q = (float) Math.sin(2 * Math.PI * beat * m);
            Samples.addScaled(correlation, 0, i, q, gram, m * width * COUNT, taps * COUNT);
          }
        }
      }
    }
  }

  /**
   * The diagonal of F·G⁻¹·Fᴴ in two transforms, by the Gohberg-Semencul formula: with y the last
   * column of G⁻¹ it is Re(DFT(y) · conj(DFT((2n + 2 - N)·y))) / (N·y[N-1]).
   */
  private void toeplitzErrors(float[] errors) {
    cholesky.lastInverseColumn(first);
    for (int n = 0; n < TONES; n++) {
      for (int lane = 0; lane < COUNT; lane++) {
        errors[n * COUNT + lane] = (2f * n + 2 - TONES) / TONES * cholesky.corner(lane);
      }
      Lanes.scale(first, n, errors, n, second, n);
    }
    fft.forward(first, COUNT);
    fft.forward(second, COUNT);
    float[] yi = first.i(), yq = first.q(), wi = second.i(), wq = second.q();
    for (int n = 0; n < SIZE; n++) {
      errors[n] = yi[n] * wi[n] + yq[n] * wq[n];
    }
  }
}
