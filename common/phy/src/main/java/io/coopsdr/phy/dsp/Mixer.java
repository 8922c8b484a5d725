package io.coopsdr.phy.dsp;

/**
 * Shifts samples in frequency: out[n] = in[n] e^(j2π(phase + n f)), with f in cycles per sample and
 * the phase in cycles. The phase is kept to 64 bits, so its error does not grow along a stream.
 * Each method returns the phase of the next sample, reduced to ±1/2.
 */
public final class Mixer {
  private Mixer() {}

  /** Rotates in place. */
  public static double rotate(
      IqBuffer x, int offset, int count, double cyclesPerSample, double phaseCycles) {
    return rotate(x, offset, x, offset, count, cyclesPerSample, phaseCycles);
  }

  /** Rotates into {@code out}, whose range is the input's or does not overlap it. */
  public static double rotate(
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count,
      double cyclesPerSample,
      double phaseCycles) {
    return rotate(in, inOffset, out, outOffset, count, cyclesPerSample, phaseCycles, 1);
  }

  /** The same, times a gain. */
  public static double rotate(
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count,
      double cyclesPerSample,
      double phaseCycles,
      float gain) {
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    long phase = fixedPoint(phaseCycles), step = fixedPoint(cyclesPerSample);
    int n =
        Simd.ENABLED
            ? VectorPhasors.rotate(xi, xq, inOffset, yi, yq, outOffset, count, phase, step, gain)
            : 0;
    for (; n < count; n++) {
      float h = (float) (int) ((phase + n * step) >> 32) * Sine.HALF_ANGLE_PER_STEP;
      float sin = Sine.sin(h), cos = Sine.cos(h);
      float c = (cos * cos - sin * sin) * gain, s = sin * (2 * gain) * cos;
      float re = xi[inOffset + n], im = xq[inOffset + n];
      yi[outOffset + n] = re * c - im * s;
      yq[outOffset + n] = re * s + im * c;
    }
    return reduce(phaseCycles + count * cyclesPerSample);
  }

  /** In units of 2^-64 cycle, so that overflow is the wrap at a whole turn. */
  private static long fixedPoint(double cycles) {
    return (long) (reduce(cycles) * 0x1p64);
  }

  private static double reduce(double cycles) {
    return cycles - Math.rint(cycles);
  }
}
