package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * True zero forcing or MMSE for groups too large for the zero pad. Their shifts wrap around the
 * block, so the matrix of equation (1) is neither Toeplitz nor banded and is formed in full.
 */
final class OversizedEqualizer extends Equalizer {
  private final int tapsPerRelay;
  private final boolean circulant;
  private final BandedCholesky cholesky = new BandedCholesky();

  /** Each band's matrix, with H[n][m] in row m·P + n. */
  private final List<IqBuffer> matrices = new ArrayList<>();

  private final IqBuffer scratch = Lanes.rows(BLOCK);
  private final IqBuffer forms = Lanes.rows(TONES);

  OversizedEqualizer(Kind kind, int tapsPerRelay, Overflow overflow) {
    super(kind);
    this.tapsPerRelay = tapsPerRelay;
    circulant = overflow == Overflow.WRAP;
  }

  @Override
  void analyze(List<Band> bands, float[] errors) {
    IqBuffer gram = cholesky.begin(TONES);
    Lanes.clear(gram, 0, TONES * TONES);
    for (int b = 0; b < bands.size(); b++) {
      if (b == matrices.size()) {
        matrices.add(Lanes.rows(TONES * BLOCK));
      }
      IqBuffer h = matrices.get(b);
      fill(h, bands.get(b));
      for (int m = 0; m < TONES; m++) {
        for (int d = 0; m + d < TONES; d++) {
          project(h, m + d, bands.get(b).tapCount(), h, m * BLOCK, gram, m * TONES + d);
        }
      }
    }
    Lanes.clear(forms, 0, TONES);
    for (int m = 0; m < TONES; m++) {
      Samples.addConstant(gram, m * TONES * COUNT, loading, 0, gram, m * TONES * COUNT, COUNT);
    }
    cholesky.factor();
    for (int k = 0; k < TONES; k++) {
      Lanes.clear(scratch, 0, TONES);
      Arrays.fill(scratch.i(), (float) (1 / Math.sqrt(TONES)));
      Lanes.rotate(scratch, scratch, TONES, (double) k / TONES);
      cholesky.addInverseForm(scratch, forms, k);
    }
    System.arraycopy(forms.i(), 0, errors, 0, SIZE);
  }

  @Override
  void estimate(List<Band> bands, IqBuffer block) {
    for (int b = 0; b < bands.size(); b++) {
      Band band = bands.get(b);
      IqBuffer y = band.tunedTo(band.onlyCarrier(), scratch);
      for (int m = 0; m < TONES; m++) {
        project(matrices.get(b), m, band.tapCount(), y, 0, block, m);
      }
    }
    cholesky.solve(block);
  }

  private void fill(IqBuffer h, Band band) {
    Lanes.clear(h, 0, TONES * BLOCK);
    for (int m = 0; m < TONES; m++) {
      for (int tap = 0; tap < band.tapCount(); tap++) {
        int delay = tap % tapsPerRelay;
        int sent = (m + tap - delay) % BLOCK;
        if (circulant || sent + delay < BLOCK) {
          Lanes.copy(band.onlyCarrier().taps(), tap, h, m * BLOCK + (m + tap) % BLOCK, 1);
        }
      }
    }
  }

  /** out[outRow] += (column m of H)ᴴ·y. The column is zero outside rows m to m + taps, mod P. */
  private static void project(
      IqBuffer h, int m, int taps, IqBuffer y, int yRow, IqBuffer out, int outRow) {
    int straight = Math.min(taps, BLOCK - m);
    Lanes.dot(Term.PLUS_CONJUGATE_A, h, m * BLOCK + m, 1, y, yRow + m, 1, straight, out, outRow);
    Lanes.dot(Term.PLUS_CONJUGATE_A, h, m * BLOCK, 1, y, yRow, 1, taps - straight, out, outRow);
  }
}
