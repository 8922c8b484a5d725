package io.coopsdr.phy.dsp.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A {@link Mixer} for a receiver's many short stretches, at a third of the cost. The phasor of
 * sample Lb + l is that of block b times that of lane l, so few sines are needed. It holds scratch
 * space.
 */
public final class Oscillator {
  private static final int LANES = Simd.FLOAT_LANES;
  private static final int BLOCKS = 128;

  private final IqBuffer ones = new IqBuffer(BLOCKS);
  private final IqBuffer blocks = new IqBuffer(BLOCKS);
  private final IqBuffer lanes = new IqBuffer(LANES);
  private double lanesCyclesPerSample = Double.NaN;

  public Oscillator() {
    Arrays.fill(ones.i(), 1);
  }

  /** out[n] = gain · in[n] · e^(j2π(phase + n f)); the ranges are the same or do not overlap. */
  public void rotate(
      IqBuffer in,
      int from,
      IqBuffer out,
      int to,
      int count,
      double cyclesPerSample,
      double phaseCycles,
      float gain) {
    int whole = Simd.wholeVectors(count);
    if (whole > 0 && cyclesPerSample != lanesCyclesPerSample) {
      lanesCyclesPerSample = cyclesPerSample;
      Mixer.rotate(ones, 0, lanes, 0, LANES, cyclesPerSample, 0);
    }
    for (int n = 0; n < whole; n += BLOCKS * LANES) {
      int blockCount = Math.min(BLOCKS, (whole - n) / LANES);
      Mixer.rotate(
          ones,
          0,
          blocks,
          0,
          (blockCount + LANES - 1) & -LANES,
          LANES * cyclesPerSample,
          phaseCycles + n * cyclesPerSample,
          gain);
      Vectors.rotate(lanes, blocks, blockCount, in, from + n, out, to + n);
    }
    if (whole < count) {
      Mixer.rotate(
          in,
          from + whole,
          out,
          to + whole,
          count - whole,
          cyclesPerSample,
          phaseCycles + whole * cyclesPerSample,
          gain);
    }
  }

  /** Loads only where the Vector API is in use. */
  private static final class Vectors {
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

    static void rotate(
        IqBuffer lanes,
        IqBuffer blocks,
        int blockCount,
        IqBuffer in,
        int from,
        IqBuffer out,
        int to) {
      float[] bi = blocks.i(),
          bq = blocks.q(),
          xi = in.i(),
          xq = in.q(),
          yi = out.i(),
          yq = out.q();
      FloatVector laneI = fromArray(F, lanes.i(), 0), laneQ = fromArray(F, lanes.q(), 0);
      for (int b = 0; b < blockCount; b++) {
        FloatVector blockI = broadcast(F, bi[b]), blockQ = broadcast(F, bq[b]);
        FloatVector c = laneI.mul(blockI).sub(laneQ.mul(blockQ)),
            s = laneI.fma(blockQ, laneQ.mul(blockI));
        FloatVector re = fromArray(F, xi, from + b * LANES),
            im = fromArray(F, xq, from + b * LANES);
        re.mul(c).sub(im.mul(s)).intoArray(yi, to + b * LANES);
        re.fma(s, im.mul(c)).intoArray(yq, to + b * LANES);
      }
    }
  }
}
