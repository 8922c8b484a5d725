package io.coopsdr.phy.wifi;

import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import io.coopsdr.phy.dsp.Transpose;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The only work done on every sample of the stream: a few sums over each block of 16. A batch has a
 * block in each lane, and gives the same bits as one block at a time does.
 */
final class BlockSums {
  static final int BLOCK = 16;
  static final int BATCH = 16;

  /** Where the batch's Σ x start: the real parts, then the imaginary parts. */
  static final int SUM = 0;

  /** Σ |x|². */
  static final int ENERGY = 2 * BATCH;

  /** Σ x[n] conj(x[n − 16]). */
  static final int SHORT_LAG = 3 * BATCH;

  /** Σ x[n] conj(x[n − 64]). */
  static final int LONG_LAG = 5 * BATCH;

  static final int LONG_LAG_BLOCKS = 4;

  /** A batch costs about as much as this many single blocks. */
  private static final int FEWEST_IN_BATCH = 5;

  private static final int STRIDE = LONG_LAG_BLOCKS + BATCH;

  final float[] sums = new float[7 * BATCH];

  private final IqBuffer lanes = new IqBuffer(BLOCK * STRIDE);

  /**
   * Writes the sums of up to a batch of blocks from {@code offset}; the other lanes mean nothing.
   */
  void compute(IqBuffer x, int offset, int blocks) {
    if (Simd.ENABLED && blocks >= FEWEST_IN_BATCH && offset + BATCH * BLOCK <= x.length()) {
      Transpose.gather(
          x, offset - LONG_LAG_BLOCKS * BLOCK, BLOCK, BLOCK, LONG_LAG_BLOCKS, lanes, STRIDE);
      Transpose.copy(x.i(), offset, BLOCK, lanes.i(), LONG_LAG_BLOCKS, STRIDE, BATCH, BLOCK);
      Transpose.copy(x.q(), offset, BLOCK, lanes.q(), LONG_LAG_BLOCKS, STRIDE, BATCH, BLOCK);
      Vectors.compute(lanes.i(), lanes.q(), sums);
    } else {
      for (int lane = 0; lane < blocks; lane++) {
        computePlain(x.i(), x.q(), offset + lane * BLOCK, lane);
      }
    }
  }

  void computePlain(float[] i, float[] q, int offset, int lane) {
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
    sums[SUM + lane] = sumI;
    sums[SUM + BATCH + lane] = sumQ;
    sums[ENERGY + lane] = energy;
    sums[SHORT_LAG + lane] = shortI;
    sums[SHORT_LAG + BATCH + lane] = shortQ;
    sums[LONG_LAG + lane] = longI;
    sums[LONG_LAG + BATCH + lane] = longQ;
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

    static void compute(float[] i, float[] q, float[] sums) {
      for (int lane = 0; lane < BATCH; lane += F.length()) {
        FloatVector sumI = FloatVector.zero(F), sumQ = sumI, energy = sumI;
        FloatVector shortI = sumI, shortQ = sumI, longI = sumI, longQ = sumI;
        for (int n = 0; n < BLOCK; n++) {
          int old = n * STRIDE + lane, at = old + LONG_LAG_BLOCKS;
          FloatVector re = fromArray(F, i, at), im = fromArray(F, q, at);
          FloatVector shortRe = fromArray(F, i, at - 1), shortIm = fromArray(F, q, at - 1);
          FloatVector longRe = fromArray(F, i, old), longIm = fromArray(F, q, old);
          sumI = re.add(sumI);
          sumQ = im.add(sumQ);
          energy = re.mul(re).add(im.mul(im)).add(energy);
          shortI = re.mul(shortRe).add(im.mul(shortIm)).add(shortI);
          shortQ = im.mul(shortRe).sub(re.mul(shortIm)).add(shortQ);
          longI = re.mul(longRe).add(im.mul(longIm)).add(longI);
          longQ = im.mul(longRe).sub(re.mul(longIm)).add(longQ);
        }
        sumI.intoArray(sums, SUM + lane);
        sumQ.intoArray(sums, SUM + BATCH + lane);
        energy.intoArray(sums, ENERGY + lane);
        shortI.intoArray(sums, SHORT_LAG + lane);
        shortQ.intoArray(sums, SHORT_LAG + BATCH + lane);
        longI.intoArray(sums, LONG_LAG + lane);
        longQ.intoArray(sums, LONG_LAG + BATCH + lane);
      }
    }
  }
}
