package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * What is known of a segment's BPSK or QPSK symbols: their means, in the order that {@link
 * RoleGrid#encode} reads, and each block's mean variance. Bit n of every block and word forms the
 * n-th run of the segment's bits.
 */
final class SoftSymbols {
  private final Precoder precoder;
  private final int words;
  private final int run;
  private final float amplitude;
  private final float[] levels;
  private final IqBuffer means;
  private final float[] variances;
  private final float[] signs;
  private boolean blank = true;

  SoftSymbols(Precoder precoder, int blocks, int words) {
    this.precoder = precoder;
    this.words = words;
    run = blocks * words;
    amplitude = (float) precoder.constellation().real(1);
    levels = new float[] {-amplitude, amplitude};
    means = new IqBuffer(precoder.size() * run);
    variances = new float[blocks];
    signs = new float[precoder.bits() * run];
  }

  /** Nothing is known. */
  void clear() {
    blank = true;
  }

  boolean isBlank() {
    return blank;
  }

  IqBuffer means() {
    return means;
  }

  float variance(int block) {
    return blank ? 1 : variances[block];
  }

  /** The symbols are known exactly. */
  void setBits(byte[] bits, int offset) {

    for (int bit = 0; bit < precoder.bits(); bit++) {
      float[] axis = axis(bit);
      int from = offset + bit * run;
      int to = start(bit);
      for (int n = 0; n < run; n++) {
        axis[to + n] = levels[bits[from + n] & 1];
      }
    }
    Arrays.fill(variances, 0);
    blank = false;
  }

  /** Takes a segment's soft bits, and returns the mean variance of its symbols. */
  double setLlrs(float[] llrs, int offset) {
    Arrays.fill(variances, 0);
    System.arraycopy(llrs, offset, signs, 0, signs.length);
    meanSigns(signs);
    double total = 0;
    for (int bit = 0; bit < precoder.bits(); bit++) {
      float[] axis = axis(bit);
      int to = start(bit);
      for (int block = 0; block < variances.length; block++) {
        float variance = 0;
        for (int n = block * words; n < (block + 1) * words; n++) {
          float mean = signs[bit * run + n];
          axis[to + n] = amplitude * mean;
          variance += 1 - mean * mean;
        }
        variances[block] += variance / (precoder.bits() * words);
        total += variance;
      }
    }
    blank = false;
    return total / (precoder.bits() * run);
  }

  private float[] axis(int bit) {
    return precoder.constellation() == Constellation.QPSK && bit % 2 == 1 ? means.q() : means.i();
  }

  private int start(int bit) {
    return bit / precoder.constellation().bitsPerSymbol() * run;
  }

  /** tanh(L/2) in place, by a Padé form that is within 0.025 and reaches ±1 at L = ±6. */
  private static void meanSigns(float[] llrs) {
    for (int n = 0; n < llrs.length; n++) {
      float t = Math.max(-3f, Math.min(3f, llrs[n] * 0.5f));
      llrs[n] = t * (27 + t * t) / (27 + 9 * t * t);
    }
  }
}
