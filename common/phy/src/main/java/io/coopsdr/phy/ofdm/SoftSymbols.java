package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * What is known of a segment's symbols: their means, in the order that {@link RoleGrid#encode}
 * reads, and each block's mean variance. Bit n of every block and word forms the n-th run of the
 * segment's bits.
 */
final class SoftSymbols {
  private final Precoder precoder;
  private final int words;
  private final int run;
  private final int bitsPerAxis;
  private final float halfStep;

  /** An axis's value by its bits. */
  private final float[] levels;

  private final IqBuffer means;
  private final float[] variances;
  private final float[] signs;
  private boolean blank = true;

  SoftSymbols(Precoder precoder, int blocks, int words) {
    this.precoder = precoder;
    this.words = words;
    run = blocks * words;
    Constellation constellation = precoder.constellation();
    bitsPerAxis = constellation.bitsPerAxis();
    halfStep = (float) constellation.halfStep();
    levels = new float[1 << bitsPerAxis];
    for (int label = 0; label < levels.length; label++) {
      levels[label] = (float) constellation.real(label);
    }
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

  /** The symbols of the first {@code used} words are known exactly. */
  void setBits(byte[] bits, int offset, int used) {
    int blocks = variances.length, plane = blocks * used;
    for (int bit = 0; bit < precoder.bits(); bit += bitsPerAxis) {
      float[] axis = axis(bit);
      int from = offset + bit * plane, to = start(bit);
      if (used == words) {
        setLevels(bits, from, plane, axis, to, plane);
      } else {
        for (int block = 0; block < blocks; block++) {
          setLevels(bits, from + block * used, plane, axis, to + block * words, used);
        }
      }
    }
    Arrays.fill(variances, 0);
    blank = false;
  }

  private void setLevels(byte[] bits, int low, int plane, float[] axis, int to, int count) {
    if (bitsPerAxis == 1) {
      for (int n = 0; n < count; n++) {
        axis[to + n] = levels[bits[low + n] & 1];
      }
      return;
    }
    int middle = low + plane, high = low + (bitsPerAxis - 1) * plane;
    for (int n = 0; n < count; n++) {
      // With two bits, the high one is the middle one again and is masked off.
      int label = bits[low + n] | bits[middle + n] << 1 | bits[high + n] << 2;
      axis[to + n] = levels[label & (levels.length - 1)];
    }
  }

  /**
   * Takes the soft bits of the first {@code used} words, and returns their symbols' mean variance.
   */
  double setLlrs(float[] llrs, int offset, int used) {
    Arrays.fill(variances, 0);
    System.arraycopy(llrs, offset, signs, 0, precoder.bits() * variances.length * used);
    meanSigns(signs);
    double total = 0;
    for (int bit = 0; bit < precoder.bits(); bit += bitsPerAxis) {
      for (int block = 0; block < variances.length; block++) {
        float variance = setAxis(bit, block, used) / (precoder.size() * used);
        variances[block] += variance;
        total += variance;
      }
    }
    blank = false;
    return total / variances.length;
  }

  /**
   * Sets the means of one axis of a block in each word, and returns the sum of their variances. A
   * Gray level with the signs a is y_k = a_k · (2^k − y_(k−1)), and the signs are independent.
   */
  private float setAxis(int firstBit, int block, int used) {
    float[] axis = axis(firstBit);
    int plane = variances.length * used;
    int from = firstBit * plane + block * used, to = start(firstBit) + block * words;
    float variance = 0;
    for (int n = 0; n < used; n++) {
      float mean = signs[from + n];
      float square = 1;
      for (int k = 1; k < bitsPerAxis; k++) {
        square += (1 << k) * ((1 << k) - 2 * mean);
        mean = signs[from + k * plane + n] * ((1 << k) - mean);
      }
      axis[to + n] = halfStep * mean;
      variance += square - mean * mean;
    }
    return halfStep * halfStep * variance;
  }

  private float[] axis(int bit) {
    return bit % precoder.constellation().bitsPerSymbol() < bitsPerAxis ? means.i() : means.q();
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
