package io.coopsdr.phy.sync.internal;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.MAX;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The one pass that every sample takes: the sums of d = x − centre and of |d|², and the peak. */
final class Moments {
  float sumI;
  float sumQ;
  float energy;

  /** The largest |d|², which is the same to the bit however the samples are cut. */
  float peak;

  void measure(IqBuffer x, int offset, int count, float centreI, float centreQ) {
    sumI = 0;
    sumQ = 0;
    energy = 0;
    peak = 0;
    int n = Simd.wholeVectors(count);
    if (n > 0) {
      Vectors.measure(x.i(), x.q(), offset, n, centreI, centreQ, this);
    }
    for (; n < count; n++) {
      float i = x.i()[offset + n] - centreI, q = x.q()[offset + n] - centreQ;
      float power = i * i + q * q;
      sumI += i;
      sumQ += q;
      energy += power;
      peak = power > peak ? power : peak;
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

    static void measure(
        float[] xi, float[] xq, int offset, int count, float centreI, float centreQ, Moments out) {
      FloatVector sumI = FloatVector.zero(F), sumQ = sumI, energy = sumI;
      IntVector peak = IntVector.zero(IntVector.SPECIES_PREFERRED);
      for (int n = 0; n < count; n += F.length()) {
        FloatVector i = FloatVector.fromArray(F, xi, offset + n).sub(centreI);
        FloatVector q = FloatVector.fromArray(F, xq, offset + n).sub(centreQ);
        FloatVector power = i.mul(i).add(q.mul(q));
        sumI = sumI.add(i);
        sumQ = sumQ.add(q);
        energy = energy.add(power);
        // Positive floats order as their bits do, and the integer maximum is one instruction.
        peak = peak.max(power.reinterpretAsInts());
      }
      out.sumI = sumI.reduceLanes(ADD);
      out.sumQ = sumQ.reduceLanes(ADD);
      out.energy = energy.reduceLanes(ADD);
      out.peak = Float.intBitsToFloat(peak.reduceLanes(MAX));
    }
  }
}
