package io.coopsdr.phy.dsp;

/**
 * Block convolution: y[n] = Σ_l h[l] in[inOffset + n - l] for n below {@code count}, with complex
 * or real taps. The caller keeps the history: the {@code tapCount - 1} samples before {@code
 * inOffset} are read. The output must not overlap the input.
 */
public final class Fir {
  private Fir() {}

  /** out = y. */
  public static void filter(
      IqBuffer taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    out.clear(outOffset, count);
    add(taps, tapCount, in, inOffset, out, outOffset, count);
  }

  /** out = y, with real taps. */
  public static void filter(
      float[] taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    out.clear(outOffset, count);
    add(taps, tapCount, in, inOffset, out, outOffset, count);
  }

  /** out += y. */
  public static void add(
      IqBuffer taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    TapSums.complex(taps, 0, tapCount, 1, 1, in, inOffset, -1, out, outOffset, count);
  }

  /** out += y, with real taps. */
  public static void add(
      float[] taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    TapSums.real(taps, tapCount, 1, in, inOffset, out, outOffset, count);
  }

  /** out -= y. */
  public static void subtract(
      IqBuffer taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    TapSums.complex(taps, 0, tapCount, -1, -1, in, inOffset, -1, out, outOffset, count);
  }

  /** out -= y, with real taps. */
  public static void subtract(
      float[] taps,
      int tapCount,
      IqBuffer in,
      int inOffset,
      IqBuffer out,
      int outOffset,
      int count) {
    TapSums.real(taps, tapCount, -1, in, inOffset, out, outOffset, count);
  }
}
