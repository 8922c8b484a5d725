package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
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

  private BlockSums() {}

  /** Writes the sums of the block at {@code offset}. */
  static void compute(IqBuffer x, int offset, float[] sums) {
    if (Simd.ENABLED) {
      Vectors.compute(x.i(), x.q(), offset, sums);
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

  /** Four lanes on every machine: Java adds lanes up one by one, so wider vectors gain nothing. */
  private static final class Vectors {
    private static final VectorSpecies<Float> FOUR = FloatVector.SPECIES_128;

    static void compute(float[] i, float[] q, int offset, float[] sums) {
      sums[SUM] = sum(i, offset);
      sums[SUM + 1] = sum(q, offset);
      sums[ENERGY] = energy(i, q, offset);
      lagged(i, q, offset, 16, sums, SHORT_LAG);
      lagged(i, q, offset, 64, sums, LONG_LAG);
    }

    private static float sum(float[] x, int offset) {
      FloatVector low =
          FloatVector.fromArray(FOUR, x, offset).add(FloatVector.fromArray(FOUR, x, offset + 4));
      FloatVector high =
          FloatVector.fromArray(FOUR, x, offset + 8)
              .add(FloatVector.fromArray(FOUR, x, offset + 12));
      return low.add(high).reduceLanes(VectorOperators.ADD);
    }

    private static float energy(float[] i, float[] q, int offset) {
      FloatVector sum = FloatVector.zero(FOUR);
      for (int n = 0; n < BLOCK; n += 4) {
        FloatVector re = FloatVector.fromArray(FOUR, i, offset + n);
        FloatVector im = FloatVector.fromArray(FOUR, q, offset + n);
        sum = sum.add(re.mul(re).add(im.mul(im)));
      }
      return sum.reduceLanes(VectorOperators.ADD);
    }

    private static void lagged(float[] i, float[] q, int offset, int lag, float[] sums, int at) {
      FloatVector sumI = FloatVector.zero(FOUR);
      FloatVector sumQ = FloatVector.zero(FOUR);
      for (int n = 0; n < BLOCK; n += 4) {
        FloatVector re = FloatVector.fromArray(FOUR, i, offset + n);
        FloatVector im = FloatVector.fromArray(FOUR, q, offset + n);
        FloatVector oldRe = FloatVector.fromArray(FOUR, i, offset + n - lag);
        FloatVector oldIm = FloatVector.fromArray(FOUR, q, offset + n - lag);
        sumI = sumI.add(re.mul(oldRe).add(im.mul(oldIm)));
        sumQ = sumQ.add(im.mul(oldRe).sub(re.mul(oldIm)));
      }
      sums[at] = sumI.reduceLanes(VectorOperators.ADD);
      sums[at + 1] = sumQ.reduceLanes(VectorOperators.ADD);
    }
  }
}
