package io.coopsdr.phy.dsp;

/**
 * Element-wise arithmetic and sums over ranges of complex samples. An output range may be one of
 * the input ranges, but must not otherwise overlap them. A complex result goes to one sample of a
 * buffer, so that nothing is allocated.
 *
 * <p>Here and in the other kernels, the vector twin takes the whole vectors and returns how far it
 * got, and the plain loop does the rest.
 */
public final class Samples {
  /**
   * The largest part that {@link #sanitize} keeps: sums of fourth powers stay finite in a float.
   */
  public static final float MAX_MAGNITUDE = 1e6f;

  private Samples() {}

  /** Σ |x|². */
  public static double energy(IqBuffer x, int offset, int count) {
    float[] xi = x.i(), xq = x.q();
    int n = Simd.wholeVectors(count);
    double sum = n > 0 ? VectorSamples.energy(xi, xq, offset, n) : 0;
    for (; n < count; n++) {
      sum += xi[offset + n] * xi[offset + n] + xq[offset + n] * xq[offset + n];
    }
    return sum;
  }

  /** result[index] = Σ a conj(b). */
  public static void dot(
      IqBuffer a, int aOffset, IqBuffer b, int bOffset, int count, IqBuffer result, int index) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q();
    int n = Simd.wholeVectors(count);
    double re = 0, im = 0;
    if (n > 0) {
      long sum = VectorSamples.dot(a, aOffset, b, bOffset, n);
      re = Float.intBitsToFloat((int) (sum >> 32));
      im = Float.intBitsToFloat((int) sum);
    }
    for (; n < count; n++) {
      re += ai[aOffset + n] * bi[bOffset + n] + aq[aOffset + n] * bq[bOffset + n];
      im += aq[aOffset + n] * bi[bOffset + n] - ai[aOffset + n] * bq[bOffset + n];
    }
    result.i()[index] = (float) re;
    result.q()[index] = (float) im;
  }

  /** Σ a b over real values. */
  public static double dot(float[] a, int aOffset, float[] b, int bOffset, int count) {
    int n = Simd.wholeVectors(count);
    double sum = n > 0 ? VectorSamples.dot(a, aOffset, b, bOffset, n) : 0;
    for (; n < count; n++) {
      sum += a[aOffset + n] * b[bOffset + n];
    }
    return sum;
  }

  /** result[index] = the mean of the range, or zero if it is empty. */
  public static void mean(IqBuffer x, int offset, int count, IqBuffer result, int index) {
    result.i()[index] = (float) (sum(x.i(), offset, count) / Math.max(count, 1));
    result.q()[index] = (float) (sum(x.q(), offset, count) / Math.max(count, 1));
  }

  /** Σ x over real values. */
  public static double sum(float[] x, int offset, int count) {
    int n = Simd.wholeVectors(count);
    double sum = n > 0 ? VectorSamples.sum(x, offset, n) : 0;
    for (; n < count; n++) {
      sum += x[offset + n];
    }
    return sum;
  }

  /** x *= gain. */
  public static void scale(IqBuffer x, int offset, int count, float gain) {
    scale(x, offset, gain, 0, x, offset, count);
  }

  /** out = gain · in, with a complex gain. */
  public static void scale(
      IqBuffer in, int inOffset, float gainI, float gainQ, IqBuffer out, int outOffset, int count) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    int n =
        Simd.ENABLED
            ? VectorSamples.scale(xi, xq, inOffset, gainI, gainQ, yi, yq, outOffset, count)
            : 0;
    for (; n < count; n++) {
      float re = xi[inOffset + n], im = xq[inOffset + n];
      yi[outOffset + n] = re * gainI - im * gainQ;
      yq[outOffset + n] = re * gainQ + im * gainI;
    }
  }

  /** out += gain · in, with a complex gain. Negate the gain to subtract. */
  public static void addScaled(
      IqBuffer in, int inOffset, float gainI, float gainQ, IqBuffer out, int outOffset, int count) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    int n =
        Simd.ENABLED
            ? VectorSamples.addScaled(xi, xq, inOffset, gainI, gainQ, yi, yq, outOffset, count)
            : 0;
    for (; n < count; n++) {
      float re = xi[inOffset + n], im = xq[inOffset + n];
      yi[outOffset + n] += re * gainI - im * gainQ;
      yq[outOffset + n] += re * gainQ + im * gainI;
    }
  }

  /** out = in + a complex constant. */
  public static void addConstant(
      IqBuffer in, int inOffset, float re, float im, IqBuffer out, int outOffset, int count) {
    addConstant(in.i(), inOffset, re, out.i(), outOffset, count);
    addConstant(in.q(), inOffset, im, out.q(), outOffset, count);
  }

  private static void addConstant(
      float[] x, int inOffset, float constant, float[] y, int outOffset, int count) {
    int n =
        Simd.ENABLED ? VectorSamples.addConstant(x, inOffset, constant, y, outOffset, count) : 0;
    for (; n < count; n++) {
      y[outOffset + n] = x[inOffset + n] + constant;
    }
  }

  /** out = a · b. */
  public static void multiply(
      IqBuffer a, int aOffset, IqBuffer b, int bOffset, IqBuffer out, int outOffset, int count) {
    multiply(a, aOffset, b, bOffset, 1, out, outOffset, count);
  }

  /** out = a · conj(b). */
  public static void multiplyConjugate(
      IqBuffer a, int aOffset, IqBuffer b, int bOffset, IqBuffer out, int outOffset, int count) {
    multiply(a, aOffset, b, bOffset, -1, out, outOffset, count);
  }

  private static void multiply(
      IqBuffer a,
      int aOffset,
      IqBuffer b,
      int bOffset,
      float sign,
      IqBuffer out,
      int outOffset,
      int count) {
    float[] ai = a.i(), aq = a.q(), bi = b.i(), bq = b.q(), yi = out.i(), yq = out.q();
    int n =
        Simd.ENABLED
            ? VectorSamples.multiply(a, aOffset, b, bOffset, sign, out, outOffset, count)
            : 0;
    for (; n < count; n++) {
      float re = ai[aOffset + n], im = aq[aOffset + n];
      float byRe = bi[bOffset + n], byIm = sign * bq[bOffset + n];
      yi[outOffset + n] = re * byRe - im * byIm;
      yq[outOffset + n] = re * byIm + im * byRe;
    }
  }

  /** out = |x|². */
  public static void magnitudeSquared(
      IqBuffer x, int offset, float[] out, int outOffset, int count) {
    float[] xi = x.i(), xq = x.q();
    int n =
        Simd.ENABLED ? VectorSamples.magnitudeSquared(xi, xq, offset, out, outOffset, count) : 0;
    for (; n < count; n++) {
      out[outOffset + n] = xi[offset + n] * xi[offset + n] + xq[offset + n] * xq[offset + n];
    }
  }

  /** Zeroes every sample with a part that is NaN or beyond {@link #MAX_MAGNITUDE}. */
  public static void sanitize(IqBuffer x, int offset, int count) {
    sanitize(x, offset, x, offset, count);
  }

  /** Copies samples, writing zero for any with a part that is NaN or beyond the limit. */
  public static void sanitize(IqBuffer in, int inOffset, IqBuffer out, int outOffset, int count) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    int n = Simd.ENABLED ? VectorSamples.sanitize(xi, xq, inOffset, yi, yq, outOffset, count) : 0;
    for (; n < count; n++) {
      float re = xi[inOffset + n], im = xq[inOffset + n];
      boolean sane = Math.abs(re) <= MAX_MAGNITUDE && Math.abs(im) <= MAX_MAGNITUDE;
      yi[outOffset + n] = sane ? re : 0;
      yq[outOffset + n] = sane ? im : 0;
    }
  }
}
