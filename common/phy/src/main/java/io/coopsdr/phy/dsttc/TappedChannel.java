package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import java.util.Arrays;

/**
 * The paper's channel, one draw per lane: y[n] = Σ_r Σ_l h_r[l]·s_r[n − l], with each relay's delay
 * counted into its lags l.
 */
final class TappedChannel implements Coupling {
  private final LaneKernels kernels;
  private final int lags;
  private final int dimensions;
  private final int symbolDimensions;

  /** Each coordinate's complex response, followed by as many zeros. */
  private final float[] responses;

  /** The same in the order of a convolution: axis, then lag from the oldest, then coordinate. */
  private final float[] reversed;

  TappedChannel(LaneKernels kernels, Encoder encoder, int lags) {
    this.kernels = kernels;
    this.lags = lags;
    dimensions = encoder.dimensions();
    symbolDimensions = encoder.symbolDimensions();
    responses = LaneKernels.rows(responseRow(dimensions, 0));
    reversed = LaneKernels.rows(2 * (lags + 1) * dimensions);
  }

  int lags() {
    return lags;
  }

  void clear() {
    Arrays.fill(responses, 0);
    Arrays.fill(reversed, 0);
  }

  void setTap(int lane, int relay, int lag, float re, float im) {
    setResponse(lane, relay * symbolDimensions, lag, re, im);
    if (symbolDimensions == 2) {
      setResponse(lane, relay * 2 + 1, lag, -im, re);
    }
  }

  /** A tap's real part (axis 0) or imaginary part (axis 1). */
  float tap(int lane, int relay, int lag, int axis) {
    return responses[(responseRow(relay * symbolDimensions, lag) + axis) * LANES + lane];
  }

  private void setResponse(int lane, int dimension, int lag, float re, float im) {
    int at = responseRow(dimension, lag) * LANES + lane;
    responses[at] = re;
    responses[at + LANES] = im;
    at = ((lags - lag) * dimensions + dimension) * LANES + lane;
    reversed[at] = re;
    reversed[at + reversed.length / 2] = im;
  }

  private int responseRow(int dimension, int lag) {
    return 2 * (2 * (lags + 1) * dimension + lag);
  }

  /** Adds {@code steps} complex samples; {@code sent} starts {@link #lags} steps before them. */
  void convolve(float[] sent, float[] samples, int steps) {
    int terms = (lags + 1) * dimensions;
    for (int axis = 0; axis < 2; axis++) {
      kernels.correlate(
          reversed, axis * terms, terms, sent, 0, dimensions, samples, axis, 2, steps);
    }
  }

  /** Writes the matched filters' outputs for all but the last {@link #lags} steps. */
  void match(float[] samples, float[] matched, int steps) {
    Arrays.fill(matched, 0);
    int terms = 2 * (lags + 1);
    for (int d = 0; d < dimensions; d++) {
      int row = responseRow(d, 0);
      kernels.correlate(responses, row, terms, samples, 0, 2, matched, d, dimensions, steps - lags);
    }
  }

  @Override
  public int blockSteps() {
    return Integer.MAX_VALUE;
  }

  @Override
  public void fill(double step, int oldestLag, int newestLag, float[] out) {
    int count = oldestLag - newestLag + 1;
    int terms = 2 * (lags + 1);
    LaneKernels.fill(out, 0, dimensions * count * dimensions, 0);
    for (int r = 0; r < dimensions; r++) {
      for (int s = 0; s < dimensions; s++) {
        int later = responseRow(r, 0);
        int earlier = responseRow(s, oldestLag);
        int to = r * count * dimensions + s;
        kernels.correlate(
            responses, later, terms, responses, earlier, -2, out, to, dimensions, count);
      }
    }
  }
}
