package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The only work done on every sample of the stream: a few sums over each block of 16. */
final class BlockSums {
  static final int BLOCK = 16;

  /** Σ x, real then imaginary part. */
  static final int SUM = 0;

  /** Σ |x|². */
  static final int ENERGY = 2;

  /** Σ x[n] conj(x[n − 16]), real then imaginary part. */
  static final int SHORT_LAG = 3;

  /** Σ x[n] conj(x[n − 64]), real then imaginary part. */
  static final int LONG_LAG = 5;

  static final int COUNT = 7;

  /** The length of the scratch array. */
  static final int SCRATCH = 5 * BLOCK;

  private BlockSums() {}

  /** Writes the sums of the block at {@code offset}. */
  static void compute(IqBuffer x, int offset, float[] scratch, float[] sums) {
    if (Simd.ENABLED) {
      Vectors.compute(x.i(), x.q(), offset, scratch, sums);
    } else {
      computePlain(x.i(), x.q(), offset, sums);
    }
  }

  static void computePlain(float[] i, float[] q, int offset, float[] sums) {
    float sumI = 0, sumQ = 0, energy = 0, shortI = 0, shortQ = 0, longI = 0, longQ = 0;
    for (int n = offset; n < offset + BLOCK; n++) {
      sumI += i[n];
      sumQ += q[n];
      energy += i[n] * i[n] + q[n] * q[n];
      shortI += i[n] * i[n - 16] + q[n] * q[n - 16];
      shortQ += q[n] * i[n - 16] - i[n] * q[n - 16];
      longI += i[n] * i[n - 64] + q[n] * q[n - 64];
      longQ += q[n] * i[n - 64] - i[n] * q[n - 64];
    }
    sums[SUM] = sumI;
    sums[SUM + 1] = sumQ;
    sums[ENERGY] = energy;
    sums[SHORT_LAG] = shortI;
    sums[SHORT_LAG + 1] = shortQ;
    sums[LONG_LAG] = longI;
    sums[LONG_LAG + 1] = longQ;
  }

  /**
   * A block is a whole number of vectors at every width. The terms are added from memory, which on
   * Java 17 takes half the instructions of reducing a vector's lanes.
   */
  private static final class Vectors {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

    static void compute(float[] i, float[] q, int offset, float[] terms, float[] sums) {
      for (int n = 0; n < BLOCK; n += SPECIES.length()) {
        FloatVector re = FloatVector.fromArray(SPECIES, i, offset + n);
        FloatVector im = FloatVector.fromArray(SPECIES, q, offset + n);
        FloatVector shortRe = FloatVector.fromArray(SPECIES, i, offset + n - 16);
        FloatVector shortIm = FloatVector.fromArray(SPECIES, q, offset + n - 16);
        FloatVector longRe = FloatVector.fromArray(SPECIES, i, offset + n - 64);
        FloatVector longIm = FloatVector.fromArray(SPECIES, q, offset + n - 64);
        re.mul(re).add(im.mul(im)).intoArray(terms, n);
        re.mul(shortRe).add(im.mul(shortIm)).intoArray(terms, BLOCK + n);
        im.mul(shortRe).sub(re.mul(shortIm)).intoArray(terms, 2 * BLOCK + n);
        re.mul(longRe).add(im.mul(longIm)).intoArray(terms, 3 * BLOCK + n);
        im.mul(longRe).sub(re.mul(longIm)).intoArray(terms, 4 * BLOCK + n);
      }
      float sumI = 0, sumQ = 0, energy = 0, shortI = 0, shortQ = 0, longI = 0, longQ = 0;
      for (int n = 0; n < BLOCK; n++) {
        sumI += i[offset + n];
        sumQ += q[offset + n];
        energy += terms[n];
        shortI += terms[BLOCK + n];
        shortQ += terms[2 * BLOCK + n];
        longI += terms[3 * BLOCK + n];
        longQ += terms[4 * BLOCK + n];
      }
      sums[SUM] = sumI;
      sums[SUM + 1] = sumQ;
      sums[ENERGY] = energy;
      sums[SHORT_LAG] = shortI;
      sums[SHORT_LAG + 1] = shortQ;
      sums[LONG_LAG] = longI;
      sums[LONG_LAG + 1] = longQ;
    }
  }
}
