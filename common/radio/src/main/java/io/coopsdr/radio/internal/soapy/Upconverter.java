package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Resampler;
import io.coopsdr.phy.dsp.WindowedSinc;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** Turns a burst of the link into floats at the radio's rate, I and Q in turn. */
final class Upconverter {
  /** A bladeRF's converter wraps round at +1. */
  private static final float FULL_SCALE = 2047f / 2048;

  /** Odd, so that the filter's middle is a whole sample. */
  private static final int DELAY_TAPS = 33;

  private static final double LEAST_DELAY_SAMPLES = 0.02;

  private static final int REHEARSED_SAMPLES = 1 << 13;

  /** For a sample of the radio. Compiled code takes a third of this, and cold code far more. */
  private static final long REHEARSED_NANOS = 80;

  private static final long REHEARSAL_LIMIT_NANOS = 10_000_000_000L;

  private final double ratio;
  private final Resampler resampler;
  private final float[] taps = new float[DELAY_TAPS];
  private IqBuffer padded = new IqBuffer(0);
  private IqBuffer delayed = new IqBuffer(0);
  private IqBuffer wide = new IqBuffer(0);

  /** The ratio is the radio's rate over the link's. */
  Upconverter(double ratio) {
    this.ratio = ratio;
    resampler = new Resampler(1, ratio);
  }

  /** Converts until that is compiled, for both directions: cold, it is slower than a radio. */
  static void rehearse(double ratio, boolean delays) {
    if (ratio == 1 && !delays) {
      return;
    }
    Upconverter spare = new Upconverter(ratio);
    IqBuffer burst = new IqBuffer((int) (REHEARSED_SAMPLES / ratio));
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long deadline = System.nanoTime() + REHEARSAL_LIMIT_NANOS;
    long costNanos;
    do {
      long start = threads.getCurrentThreadCpuTime();
      var unused = spare.convert(burst, burst.length(), delays ? 0.25 : 0);
      costNanos = threads.getCurrentThreadCpuTime() - start;
    } while (costNanos > REHEARSED_NANOS * REHEARSED_SAMPLES && System.nanoTime() - deadline < 0);
  }

  /** Also delays by up to half a sample of the link, either way, which no timestamp can. */
  float[] convert(IqBuffer given, int count, double delaySamples) {
    IqBuffer burst =
        Math.abs(delaySamples) < LEAST_DELAY_SAMPLES ? given : delay(given, count, delaySamples);
    if (ratio == 1) {
      return interleave(burst, count);
    }
    wide = wide.atLeast(resampler.maxOutput(count + resampler.lookaheadSamples()));
    int made = resampler.process(burst, 0, count, wide, 0);
    made += resampler.flush(wide, made);
    return interleave(wide, Math.min(made, (int) (count * ratio)));
  }

  private IqBuffer delay(IqBuffer burst, int count, double samples) {
    int half = DELAY_TAPS / 2;
    padded = padded.atLeast(count + 2 * half);
    delayed = delayed.atLeast(count);
    padded.clear(0, half);
    burst.copyTo(0, padded, half, count);
    padded.clear(half + count, half);
    WindowedSinc.fractionalDelay(half + samples, taps);
    Fir.filter(taps, DELAY_TAPS, padded, 2 * half, delayed, 0, count);
    return delayed;
  }

  private static float[] interleave(IqBuffer in, int count) {
    float[] i = in.i(), q = in.q(), out = new float[2 * count];
    for (int n = 0; n < count; n++) {
      out[2 * n] = saturate(i[n]);
      out[2 * n + 1] = saturate(q[n]);
    }
    return out;
  }

  private static float saturate(float value) {
    return value > FULL_SCALE ? FULL_SCALE : value < -FULL_SCALE ? -FULL_SCALE : value;
  }
}
