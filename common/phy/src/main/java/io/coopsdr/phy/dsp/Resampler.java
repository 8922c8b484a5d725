package io.coopsdr.phy.dsp;

import io.coopsdr.phy.BadInputException;

/**
 * Changes the sample rate of a stream by any ratio. Output sample m is the input's value at time m
 * · inputRate / outputRate, counted in input samples from the first: the indices carry no delay. It
 * is written once {@link #lookaheadSamples} inputs beyond that time have arrived.
 *
 * <p>The response is flat to ±0.43 of the lower rate, and about 70 dB down from ±0.57, so nothing
 * aliases into the flat part. The output does not depend on how the input is cut into blocks.
 */
public final class Resampler {
  /** The largest ratio of the two rates, either way. */
  public static final int MAX_RATIO = 1000;

  /** Half the filter's length, in samples of the lower rate. */
  private static final int HALF_WIDTH = 16;

  /** Fractional delays tabulated per sample of the lower rate; those between are interpolated. */
  private static final int PHASES = 256;

  private static final int BLOCK = 4096;

  private final double step;
  private final int lookahead;
  private final int tapCount;
  private final int phases;
  private final float[] bank;
  private final IqBuffer window;
  private long windowStart;
  private int filled;
  private long produced;

  /** Both rates are in one unit, and within a factor of {@link #MAX_RATIO} of each other. */
  public Resampler(double inputRate, double outputRate) {
    step = inputRate / outputRate;
    if (!(inputRate > 0 && step <= MAX_RATIO && step >= 1.0 / MAX_RATIO)) {
      throw new BadInputException(
          "Cannot resample from "
              + inputRate
              + " to "
              + outputRate
              + " samples per second: use positive rates within a factor of "
              + MAX_RATIO
              + ".");
    }
    double bandwidth = Math.min(1, 1 / step);
    // A multiple of 8, so that the taps fill whole vectors.
    lookahead = 8 * (int) Math.ceil(HALF_WIDTH / bandwidth / 8);
    tapCount = 2 * lookahead;
    phases = (int) Math.ceil(PHASES * bandwidth);
    bank = new float[(phases + 1) * tapCount];
    for (int p = 0; p <= phases; p++) {
      for (int l = 0; l < tapCount; l++) {
        double t = l - (lookahead - 1) - (double) p / phases;
        bank[p * tapCount + l] =
            (float)
                (bandwidth
                    * WindowedSinc.value(bandwidth * t, HALF_WIDTH, WindowedSinc.BETA_70_DB));
      }
    }
    window = new IqBuffer(tapCount + BLOCK);
    reset();
  }

  /** How many input samples the output lags by in real time. */
  public int lookaheadSamples() {
    return lookahead;
  }

  /** The most that {@link #process} writes for {@code count} inputs. */
  public int maxOutput(int count) {
    return Math.toIntExact((long) (count / step) + 2);
  }

  /** Takes all {@code count} inputs and returns the number of outputs written. */
  public int process(IqBuffer in, int offset, int count, IqBuffer out, int outOffset) {
    int written = 0;
    for (int taken = 0; taken < count; ) {
      int part = Math.min(count - taken, window.length() - filled);
      in.copyTo(offset + taken, window, filled, part);
      filled += part;
      taken += part;
      written += drain(out, outOffset + written);
    }
    return written;
  }

  /**
   * Ends the stream: writes the outputs still owed, at most {@code maxOutput(lookaheadSamples())},
   * returns their number, and resets.
   */
  public int flush(IqBuffer out, int outOffset) {
    int written = process(new IqBuffer(lookahead), 0, lookahead, out, outOffset);
    reset();
    return written;
  }

  /** Starts a new stream, preceded by silence. */
  public void reset() {
    filled = lookahead - 1;
    windowStart = -filled;
    window.clear(0, filled);
    produced = 0;
  }

  /** Writes every output whose taps lie in the window, then drops what no later one needs. */
  private int drain(IqBuffer out, int outOffset) {
    for (int written = 0; ; written++, produced++) {
      double time = produced * step;
      long whole = (long) time;
      int first = (int) (whole - (lookahead - 1) - windowStart);
      if (first + tapCount > filled) {
        window.copyTo(first, window, 0, filled - first);
        filled -= first;
        windowStart += first;
        return written;
      }
      double phase = (time - whole) * phases;
      int row = (int) phase;
      interpolate(row * tapCount, (float) (phase - row), first, out, outOffset + written);
    }
  }

  private void interpolate(int row, float fraction, int first, IqBuffer out, int index) {
    if (Simd.ENABLED) {
      VectorTapSums.interpolate(bank, row, tapCount, fraction, window, first, out, index);
      return;
    }
    float[] xi = window.i(), xq = window.q();
    float re = 0, im = 0;
    for (int l = 0; l < tapCount; l++) {
      float tap = bank[row + l] + fraction * (bank[row + tapCount + l] - bank[row + l]);
      re += tap * xi[first + l];
      im += tap * xq[first + l];
    }
    out.i()[index] = re;
    out.q()[index] = im;
  }
}
