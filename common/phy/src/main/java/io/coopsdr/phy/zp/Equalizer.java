package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/**
 * A linear equaliser that combines bands. For a tone that carried d it gives a precision γ and the
 * value {@code matched} = γ·d + w, where w has the variance γ; a dead tone has both zero.
 */
abstract class Equalizer {
  static final int SIZE = TONES * Lanes.COUNT;

  /** The equalisers that a user can name. */
  enum Kind {
    ZF,
    FAST_ZF,
    MMSE;

    /** An equaliser for channels that fit in the zero pad. */
    Equalizer create() {
      return this == FAST_ZF ? new FastZfEqualizer() : new BandedEqualizer(this);
    }
  }

  final Fft fft = new Fft(TONES);

  /** What is added to the diagonal of the Gram matrix: the noise power for MMSE, otherwise 0. */
  final float loading;

  private final IqBuffer matched = Lanes.rows(TonePlan.BLOCK);
  private final float[] precision = new float[SIZE];
  private final float[] softRows = new float[2 * SIZE];
  private final float[] weight = new float[SIZE];

  Equalizer(Kind kind) {
    loading = kind == Kind.MMSE ? 1 : 0;
  }

  /** Does all the work that depends on the channel alone. */
  final void prepare(List<Band> bands) {
    analyze(bands, weight);
    // An MMSE estimate with the error e is (1 - e)·d plus noise of variance e·(1 - e).
    float unitary = (float) (1 / Math.sqrt(TONES));
    for (int n = 0; n < SIZE; n++) {
      float inverse = 1 / Math.abs(weight[n]);
      precision[n] = inverse - loading;
      weight[n] = inverse * unitary;
    }
  }

  /** Equalises the samples of bands whose channel was the last to be prepared. */
  final void equalize(List<Band> bands) {
    Lanes.clear(matched, 0, TonePlan.BLOCK);
    estimate(bands, matched);
    fft.forward(matched, Lanes.COUNT);
    for (int k = 0; k < TONES; k++) {
      Lanes.scale(matched, k, weight, k, matched, k);
    }
  }

  final IqBuffer matched() {
    return matched;
  }

  final float[] precision() {
    return precision;
  }

  /** Scratch space for a demapper: a row for each of two bits a tone. */
  final float[] softRows() {
    return softRows;
  }

  /** Gets ready for a channel, and writes the mean squared error of each tone's estimate. */
  abstract void analyze(List<Band> bands, float[] errors);

  /** Writes the estimate of the block's N samples into P rows that hold zeros. */
  abstract void estimate(List<Band> bands, IqBuffer block);
}
