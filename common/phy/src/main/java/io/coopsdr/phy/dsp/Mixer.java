package io.coopsdr.phy.dsp;

/**
 * Shifts samples in frequency: out[n] = in[n] e^(j2π(phase + n f)), with f in cycles per sample and
 * the phase in cycles. The phase is kept in double precision, so its error does not grow along a
 * stream. Each method returns the phase of the next sample, reduced to ±1/2.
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
    float[] xi = in.i(), xq = in.q(), yi = out.i(), yq = out.q();
    int n = 0;
    if (n < count) {
      double angle = 2 * Math.PI * reduce(phaseCycles + n * cyclesPerSample);
      double step = 2 * Math.PI * reduce(cyclesPerSample);
      double c = Math.cos(angle),
          s = Math.sin(angle),
          stepC = Math.cos(step),
          stepS = Math.sin(step);
      for (; n < count; n++) {
        float re = xi[inOffset + n], im = xq[inOffset + n];
        yi[outOffset + n] = re * (float) c - im * (float) s;
        yq[outOffset + n] = re * (float) s + im * (float) c;
        double nextC = c * stepC - s * stepS;
        s = c * stepS + s * stepC;
        c = nextC;
      }
    }
    return reduce(phaseCycles + count * cyclesPerSample);
  }

  static double reduce(double cycles) {
    return cycles - Math.rint(cycles);
  }
}
