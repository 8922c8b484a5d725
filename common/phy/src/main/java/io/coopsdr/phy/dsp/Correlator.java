package io.coopsdr.phy.dsp;

/** Correlation of a stream with a known reference, and with its own past. */
public final class Correlator {
  private Correlator() {}

  /**
   * out[outOffset + d] = Σ_n stream[offset + d + n] conj(reference[referenceOffset + n]) for n
   * below {@code length} and d below {@code lags}. Fastest when {@code lags} is a multiple of 16.
   */
  public static void cross(
      IqBuffer reference,
      int referenceOffset,
      int length,
      IqBuffer stream,
      int offset,
      int lags,
      IqBuffer out,
      int outOffset) {
    // Lags go in the lanes; for those left over, the reference's samples do.
    int whole = Simd.ENABLED ? Simd.wholeVectors(lags) : lags;
    out.clear(outOffset, whole);
    TapSums.complex(
        reference, referenceOffset, length, 1, -1, stream, offset, 1, out, outOffset, whole);
    for (int d = whole; d < lags; d++) {
      Samples.dot(stream, offset + d, reference, referenceOffset, length, out, outOffset + d);
    }
  }

  /**
   * The same with the reference's samples {@code stride} apart in the stream, which may be
   * negative: out[outOffset + d] = Σ_n stream[offset + d + n · stride]
   * conj(reference[referenceOffset + n]).
   */
  public static void strided(
      IqBuffer reference,
      int referenceOffset,
      int length,
      IqBuffer stream,
      int offset,
      int stride,
      int lags,
      IqBuffer out,
      int outOffset) {
    out.clear(outOffset, lags);
    TapSums.complex(
        reference, referenceOffset, length, 1, -1, stream, offset, stride, out, outOffset, lags);
  }

  /**
   * out[outOffset + b] = Σ_n x[n + delay] conj(x[n]) over block b, which is the {@code length}
   * samples from {@code offset + b * length}. A signal that repeats after {@code delay} samples and
   * is f cycles per sample off frequency gives the angle 2π f delay.
   */
  public static void delayed(
      IqBuffer x, int offset, int delay, int length, int blocks, IqBuffer out, int outOffset) {
    for (int b = 0, at = offset; b < blocks; b++, at += length) {
      Samples.dot(x, at + delay, x, at, length, out, outOffset + b);
    }
  }
}
