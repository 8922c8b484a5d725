package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link Samples}. Sums take a whole number of vectors; the other methods return
 * how many samples they did.
 */
final class VectorSamples {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  private VectorSamples() {}

  /** The bits of the real part above those of the imaginary part. */
  static long dot(IqBuffer a, int aOffset, IqBuffer b, int bOffset, int count) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q();
    FloatVector ii = FloatVector.zero(F), iq = ii, qi = ii, qq = ii;
    for (int n = 0; n < count; n += LANES) {
      FloatVector re = fromArray(F, ai, aOffset + n), im = fromArray(F, aq, aOffset + n);
      FloatVector byRe = fromArray(F, bi, bOffset + n), byIm = fromArray(F, bq, bOffset + n);
      ii = re.fma(byRe, ii);
      iq = re.fma(byIm, iq);
      qi = im.fma(byRe, qi);
      qq = im.fma(byIm, qq);
    }
    return (long) Float.floatToRawIntBits(ii.add(qq).reduceLanes(ADD)) << 32
        | Integer.toUnsignedLong(Float.floatToRawIntBits(qi.sub(iq).reduceLanes(ADD)));
  }

  static float dot(float[] a, int aOffset, float[] b, int bOffset, int count) {
    FloatVector sum = FloatVector.zero(F);
    for (int n = 0; n < count; n += LANES) {
      sum = fromArray(F, a, aOffset + n).mul(fromArray(F, b, bOffset + n)).add(sum);
    }
    return sum.reduceLanes(ADD);
  }

  static float energy(float[] xi, float[] xq, int offset, int count) {
    FloatVector sum = FloatVector.zero(F);
    for (int n = 0; n < count; n += LANES) {
      FloatVector re = fromArray(F, xi, offset + n), im = fromArray(F, xq, offset + n);
      sum = re.fma(re, im.mul(im)).add(sum);
    }
    return sum.reduceLanes(ADD);
  }

  static float sum(float[] x, int offset, int count) {
    FloatVector sum = FloatVector.zero(F);
    for (int n = 0; n < count; n += LANES) {
      sum = fromArray(F, x, offset + n).add(sum);
    }
    return sum.reduceLanes(ADD);
  }

  static int scale(
      float[] xi,
      float[] xq,
      int from,
      float gainI,
      float gainQ,
      float[] yi,
      float[] yq,
      int to,
      int count) {
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      FloatVector re = fromArray(F, xi, from + n), im = fromArray(F, xq, from + n);
      re.mul(gainI).sub(im.mul(gainQ)).intoArray(yi, to + n);
      re.mul(gainQ).add(im.mul(gainI)).intoArray(yq, to + n);
    }
    return n;
  }

  static int addScaled(
      float[] xi,
      float[] xq,
      int from,
      float gainI,
      float gainQ,
      float[] yi,
      float[] yq,
      int to,
      int count) {
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      FloatVector re = fromArray(F, xi, from + n), im = fromArray(F, xq, from + n);
      FloatVector oldI = fromArray(F, yi, to + n), oldQ = fromArray(F, yq, to + n);
      re.mul(gainI).sub(im.mul(gainQ)).add(oldI).intoArray(yi, to + n);
      re.mul(gainQ).add(im.mul(gainI)).add(oldQ).intoArray(yq, to + n);
    }
    return n;
  }

  static int addConstant(float[] x, int from, float constant, float[] y, int to, int count) {
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      fromArray(F, x, from + n).add(constant).intoArray(y, to + n);
    }
    return n;
  }

  static int multiply(
      IqBuffer a,
      int aOffset,
      IqBuffer b,
      int bOffset,
      float sign,
      IqBuffer out,
      int to,
      int count) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q(), yi = out.i(), yq = out.q();
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      FloatVector re = fromArray(F, ai, aOffset + n), im = fromArray(F, aq, aOffset + n);
      FloatVector byRe = fromArray(F, bi, bOffset + n),
          byIm = fromArray(F, bq, bOffset + n).mul(sign);
      re.mul(byRe).sub(im.mul(byIm)).intoArray(yi, to + n);
      re.mul(byIm).add(im.mul(byRe)).intoArray(yq, to + n);
    }
    return n;
  }

  static int magnitudeSquared(float[] xi, float[] xq, int from, float[] out, int to, int count) {
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      FloatVector re = fromArray(F, xi, from + n), im = fromArray(F, xq, from + n);
      re.mul(re).add(im.mul(im)).intoArray(out, to + n);
    }
    return n;
  }

  static int sanitize(float[] xi, float[] xq, int from, float[] yi, float[] yq, int to, int count) {
    int limit = Float.floatToRawIntBits(Samples.MAX_MAGNITUDE);
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      // Without their signs, floats order as their bits do, with infinity and NaN on top.
      IntVector re = fromArray(F, xi, from + n).reinterpretAsInts();
      IntVector im = fromArray(F, xq, from + n).reinterpretAsInts();
      IntVector keep =
          re.and(Integer.MAX_VALUE)
              .max(im.and(Integer.MAX_VALUE))
              .sub(limit + 1)
              .lanewise(ASHR, 31);
      re.and(keep).reinterpretAsFloats().intoArray(yi, to + n);
      im.and(keep).reinterpretAsFloats().intoArray(yq, to + n);
    }
    return n;
  }
}
