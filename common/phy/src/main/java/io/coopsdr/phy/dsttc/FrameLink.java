package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/** Equation 6 for one frame per lane: encoder, known channel, noise and search. */
final class FrameLink {
  private final Encoder encoder;
  private final TappedChannel channel;
  private final FrameSearch search;
  private final int inputs;
  private final int steps;
  private final float[] sent;
  private final IqBuffer noiseRows;
  private final float[] samples;
  private final byte[] decided;
  private final long[] windows = new long[LANES];
  private final int[] wrongBits = new int[LANES];
  private final int[] wrongSymbols = new int[LANES];

  FrameLink(Encoder encoder, int lags, int inputs, SearchLimits limits) {
    this.encoder = encoder;
    this.inputs = inputs;
    LaneKernels kernels = LaneKernels.best();
    channel = new TappedChannel(kernels, encoder, lags);
    search = limits.newSearch(kernels, encoder, lags, inputs);
    steps = inputs + encoder.memory() + lags;
    sent = LaneKernels.rows((lags + steps) * encoder.dimensions());
    noiseRows = new IqBuffer(steps * LANES);
    samples = LaneKernels.rows(2 * steps);
    decided = new byte[steps * LANES];
    // Around a frame the relays send the dumb symbol, the image of a window of zeros.
    for (int step = 0; step < lags + steps; step++) {
      for (int lane = 0; lane < LANES; lane++) {
        encoder.send(0, sent, step * encoder.dimensions() * LANES + lane, LANES);
      }
    }
  }

  TappedChannel channel() {
    return channel;
  }

  /** Sends a row of input symbols per step over the channel as it stands, and counts errors. */
  void carry(byte[] data, GaussianNoise noise, double noisePower) {
    encode(data);
    int half = steps * LANES;
    noise.fill(noiseRows, 0, half, noisePower);
    System.arraycopy(noiseRows.i(), 0, samples, 0, half);
    System.arraycopy(noiseRows.q(), 0, samples, half, half);
    channel.convolve(sent, samples, steps);
    search.search(channel, samples, noisePower, decided);
    countErrors(data);
  }

  int wrongBits(int lane) {
    return wrongBits[lane];
  }

  int wrongSymbols(int lane) {
    return wrongSymbols[lane];
  }

  private void encode(byte[] data) {
    int pitch = encoder.dimensions() * LANES;
    Arrays.fill(windows, 0);
    for (int step = 0; step < inputs + encoder.memory(); step++) {
      int row = (channel.lags() + step) * pitch;
      for (int lane = 0; lane < LANES; lane++) {
        int input = step < inputs ? data[step * LANES + lane] : 0;
        windows[lane] = (windows[lane] << encoder.bits()) | input;
        encoder.send(windows[lane], sent, row + lane, LANES);
      }
    }
  }

  private void countErrors(byte[] data) {
    Arrays.fill(wrongBits, 0);
    Arrays.fill(wrongSymbols, 0);
    int end = inputs * LANES;
    for (int at = 0; at < end; at++) {
      int skipped = Arrays.mismatch(data, at, end, decided, at, end);
      if (skipped < 0) {
        return;
      }
      at += skipped;
      wrongBits[at % LANES] += Integer.bitCount(data[at] ^ decided[at]);
      wrongSymbols[at % LANES]++;
    }
  }
}
