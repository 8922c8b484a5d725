package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of {@link Mixer} and {@link NoiseBlock}, which both turn integers into phasors.
 * The polynomials of {@link Sine} are spelt out, since a vector passed to a method that is not
 * inlined is allocated.
 */
final class VectorPhasors {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();
  private static final IntVector LANE_NUMBERS = IntVector.zero(I).addIndex(1);

  private VectorPhasors() {}

  static int rotate(
      float[] xi,
      float[] xq,
      int from,
      float[] yi,
      float[] yq,
      int to,
      int count,
      long phase,
      long step,
      float gain) {
    IntVector lanePhases = LANE_NUMBERS.mul((int) (step >> 32));
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      IntVector phases = lanePhases.add((int) ((phase + n * step) >> 32));
      FloatVector h = ((FloatVector) phases.convert(I2F, 0)).mul(Sine.HALF_ANGLE_PER_STEP);
      FloatVector z = h.mul(h);
      FloatVector sin = z.mul(Sine.S9).add(Sine.S7).mul(z).add(Sine.S5).mul(z).add(Sine.S3);
      sin = sin.mul(z).add(1).mul(h);
      FloatVector cos = z.mul(Sine.C8).add(Sine.C6).mul(z).add(Sine.C4).mul(z).add(Sine.C2);
      cos = cos.mul(z).add(1);
      FloatVector c = cos.mul(cos).sub(sin.mul(sin)).mul(gain), s = sin.mul(2 * gain).mul(cos);
      FloatVector re = fromArray(F, xi, from + n), im = fromArray(F, xq, from + n);
      re.mul(c).sub(im.mul(s)).intoArray(yi, to + n);
      re.mul(s).add(im.mul(c)).intoArray(yq, to + n);
    }
    return n;
  }

  static void rounds(int[] x0, int[] x1, int r0, int r1, int r2, int r3, int key0, int key1) {
    for (int n = 0; n < x0.length; n += LANES) {
      IntVector b = IntVector.fromArray(I, x1, n), a = IntVector.fromArray(I, x0, n).add(b);
      b = b.lanewise(LSHL, r0).or(b.lanewise(LSHR, 32 - r0)).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(LSHL, r1).or(b.lanewise(LSHR, 32 - r1)).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(LSHL, r2).or(b.lanewise(LSHR, 32 - r2)).lanewise(XOR, a);
      a = a.add(b);
      b = b.lanewise(LSHL, r3).or(b.lanewise(LSHR, 32 - r3)).lanewise(XOR, a);
      a.add(key0).intoArray(x0, n);
      b.add(key1).intoArray(x1, n);
    }
  }

  static void radii(int[] x0, int[] x1, float[] radius) {
    for (int n = 0; n < radius.length; n += LANES) {
      IntVector high = IntVector.fromArray(I, x0, n).lanewise(LSHR, 1);
      IntVector low = IntVector.fromArray(I, x1, n).and(511).lanewise(LSHL, 1).add(1);
      FloatVector coarse = ((FloatVector) high.convert(I2F, 0)).mul(0x1p-31f);
      FloatVector fine = ((FloatVector) low.convert(I2F, 0)).mul(0x1p-41f);
      IntVector bits = coarse.add(fine).reinterpretAsInts();
      IntVector e = bits.sub(NoiseBlock.SQRT_HALF_BITS).lanewise(ASHR, 23);
      FloatVector m = bits.sub(e.lanewise(LSHL, 23)).reinterpretAsFloats();
      FloatVector s = m.sub(1).div(m.add(1)), z = s.mul(s);
      FloatVector series = z.mul(-4f / 7).add(-4f / 5).mul(z).add(-4f / 3).mul(z).add(-4f);
      FloatVector octaves = ((FloatVector) e.convert(I2F, 0)).mul(NoiseBlock.TWO_LN_2);
      series.mul(s).sub(octaves).sqrt().intoArray(radius, n);
    }
  }

  static void turn(int[] x1, float[] radius, float[] re, float[] im) {
    for (int n = 0; n < radius.length; n += LANES) {
      IntVector phases = IntVector.fromArray(I, x1, n).and(-512);
      FloatVector h = ((FloatVector) phases.convert(I2F, 0)).mul(Sine.HALF_ANGLE_PER_STEP);
      FloatVector z = h.mul(h);
      FloatVector sin = z.mul(Sine.S9).add(Sine.S7).mul(z).add(Sine.S5).mul(z).add(Sine.S3);
      sin = sin.mul(z).add(1).mul(h);
      FloatVector cos = z.mul(Sine.C8).add(Sine.C6).mul(z).add(Sine.C4).mul(z).add(Sine.C2);
      cos = cos.mul(z).add(1);
      FloatVector r = fromArray(F, radius, n);
      cos.mul(cos).sub(sin.mul(sin)).mul(r).intoArray(re, n);
      sin.add(sin).mul(cos).mul(r).intoArray(im, n);
    }
  }
}
