package io.coopsdr.phy.channel;

import io.coopsdr.phy.channel.internal.FractionalDelay;
import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * One burst x on its way to one receiver. With t = n - start, a carrier offset f and a transmitter
 * whose clock is fast by ε, it adds to the receiver's sample n
 *
 * <pre>y[n] = exp(j2π f t) · Σ_p g_p(n) · x((t - d_p)(1 + ε))</pre>
 *
 * <p>Over a short span the gains and the drifting delays barely move, so they are folded with the
 * interpolation filter into one set of taps, and the span costs one filter. The spans are fixed, so
 * the output does not depend on how it is cut into blocks.
 */
public final class Propagation {
  /** How far the interpolation filter spreads a burst before its start and after its end. */
  public static final int SPREAD_SAMPLES = FractionalDelay.TAPS / 2 + 1;

  private static final int MAX_SPAN = 256;
  private static final int MIN_SPAN = 16;
  private static final double MAX_DRIFT_SAMPLES_PER_SPAN = 0.0125;
  private static final double MAX_DOPPLER_CYCLES_PER_SPAN = 0.005;

  private final IqBuffer burst;
  private final int count;
  private final Fading fading;
  private final double amplitude;
  private final double cfoCyclesPerSample;
  private final double phaseCycles;
  private final double clockRatio;
  private final double startSample;
  private final double firstDelay;
  private final long firstSample;
  private final long endSample;
  private final int span;
  private final double[] gainsI;
  private final double[] gainsQ;
  private final IqBuffer taps;
  private final IqBuffer filtered;
  private final IqBuffer carrier;
  private final IqBuffer paddedEdge;

  /**
   * How a burst arrives, apart from its paths.
   *
   * @param startSample the receiver's index of the burst's first sample on a path of no delay
   * @param amplitude scales every path
   * @param phaseCycles the carrier's phase at {@code startSample}
   * @param cfoCyclesPerSample the transmitter's carrier above the receiver's
   * @param clockPpm the transmitter's sample clock above the receiver's
   */
  public record Arrival(
      double startSample,
      double amplitude,
      double phaseCycles,
      double cfoCyclesPerSample,
      double clockPpm) {}

  /** Keeps a reference to the burst, whose first {@code count} samples must not change. */
  public Propagation(IqBuffer burst, int count, Fading fading, Arrival arrival) {
    this.burst = burst;
    this.count = count;
    this.fading = fading;
    amplitude = arrival.amplitude();
    cfoCyclesPerSample = arrival.cfoCyclesPerSample();
    phaseCycles = arrival.phaseCycles();
    clockRatio = 1 + arrival.clockPpm() * 1e-6;
    startSample = arrival.startSample();
    double first = Double.POSITIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;
    for (int p = 0; p < fading.pathCount(); p++) {
      first = Math.min(first, fading.delaySamples(p));
      last = Math.max(last, fading.delaySamples(p));
    }
    firstDelay = first;
    firstSample = (long) Math.ceil(startSample + first) - SPREAD_SAMPLES;
    endSample = (long) Math.floor(startSample + last + count / clockRatio) + SPREAD_SAMPLES;
    span = spanFor(Math.abs(clockRatio - 1), fading.dopplerCyclesPerSample());
    gainsI = new double[fading.pathCount()];
    gainsQ = new double[fading.pathCount()];
    taps = new IqBuffer((int) Math.ceil((last - first) * clockRatio) + FractionalDelay.TAPS + 1);
    paddedEdge = new IqBuffer(span + taps.length());
    filtered = new IqBuffer(span);
    carrier = new IqBuffer(span);
    Arrays.fill(carrier.i(), 1);
    Mixer.rotate(carrier, 0, span, cfoCyclesPerSample, 0);
  }

  /**
   * Adds a whole burst to {@code out}. What falls outside the buffer is left out.
   *
   * @param outOffset where the burst's first sample lands on a path of no delay
   */
  public static void add(
      IqBuffer burst,
      int count,
      Fading paths,
      double cfoCyclesPerSample,
      double clockPpm,
      IqBuffer out,
      double outOffset) {
    new Propagation(burst, count, paths, new Arrival(outOffset, 1, 0, cfoCyclesPerSample, clockPpm))
        .addTo(0, out, 0, out.length());
  }

  /** The receiver's index after the last sample that the burst touches. */
  public long endSample() {
    return endSample;
  }

  /** Adds the receiver's samples from index {@code fromSample} on to a range of {@code out}. */
  public void addTo(long fromSample, IqBuffer out, int outOffset, int length) {
    long to = Math.min(fromSample + length, endSample);
    long n = Math.max(fromSample, firstSample);
    while (n < to) {
      int intoSpan = (int) ((n - firstSample) % span);
      int run = (int) Math.min(span - intoSpan, to - n);
      int newest = foldTaps(n - intoSpan) + intoSpan;
      int history = taps.length() - 1;
      if (newest >= history && newest + run <= count) {
        Fir.filter(taps, taps.length(), burst, newest, filtered, 0, run);
      } else {
        padEdge(newest - history, history + run);
        Fir.filter(taps, taps.length(), paddedEdge, history, filtered, 0, run);
      }
      Samples.multiply(filtered, 0, carrier, intoSpan, filtered, 0, run);
      Samples.addScaled(filtered, 0, 1, 0, out, outOffset + (int) (n - fromSample), run);
      n += run;
    }
  }

  /** Makes the taps for a span, and returns the burst's index under tap 0 at the span's start. */
  private int foldTaps(long spanStart) {
    double middle = (span - 1) / 2.0;
    double t = spanStart - startSample;
    fading.gainsAt(spanStart + middle, gainsI, gainsQ);
    double cycles = phaseCycles + cfoCyclesPerSample * t;
    double radians = 2 * Math.PI * (cycles - Math.rint(cycles));
    double cos = amplitude * Math.cos(radians);
    double sin = amplitude * Math.sin(radians);
    double onFirstPath = (t + middle - firstDelay) * clockRatio - middle;
    int origin = (int) Math.ceil(onFirstPath);
    taps.clear(0, taps.length());
    for (int p = 0; p < gainsI.length; p++) {
      FractionalDelay.addTaps(
          origin - onFirstPath + (fading.delaySamples(p) - firstDelay) * clockRatio,
          (float) (gainsI[p] * cos - gainsQ[p] * sin),
          (float) (gainsI[p] * sin + gainsQ[p] * cos),
          taps);
    }
    return origin + FractionalDelay.CENTRE_TAP;
  }

  private void padEdge(int from, int length) {
    paddedEdge.clear(0, length);
    int first = Math.max(from, 0);
    int end = Math.min(from + length, count);
    if (first < end) {
      burst.copyTo(first, paddedEdge, first - from, end - first);
    }
  }

  private static int spanFor(double driftPerSample, double dopplerCyclesPerSample) {
    int span = MAX_SPAN;
    while (span > MIN_SPAN
        && (span * driftPerSample > MAX_DRIFT_SAMPLES_PER_SPAN
            || span * dopplerCyclesPerSample > MAX_DOPPLER_CYCLES_PER_SPAN)) {
      span /= 2;
    }
    return span;
  }
}
