package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The sequence detector by itself: Viterbi equalisation of a BPSK stream on known symbol-spaced
 * taps, with 2^(taps − 1) states. The stream is cut into overlapping pieces, one to a lane. An
 * instance belongs to one thread.
 */
public final class SequenceEqualizer {
  private static final int MAX_TAPS = 13;

  private static final int PIECE_SYMBOLS = 320;

  /** The overlap on each side, in channel memories: by then all survivors have merged. */
  private static final int OVERLAP_MEMORIES = 5;

  private final IqBuffer taps;
  private final int overlap;
  private final int steps;
  private final TappedChannel channel;
  private final FrameSearch search;
  private final float[] rows;
  private final byte[] decided;

  /**
   * An equaliser for 1 to 13 taps and y[n] = Σ_l taps[l]·s[n − l] + noise, where bit 0 is +1 and
   * bit 1 is −1.
   */
  public SequenceEqualizer(IqBuffer taps) {
    if (taps.length() < 1 || taps.length() > MAX_TAPS) {
      throw new BadInputException("give 1 to " + MAX_TAPS + " taps, not " + taps.length());
    }
    this.taps = new IqBuffer(taps.i().clone(), taps.q().clone());
    int lags = Math.max(1, taps.length() - 1);
    overlap = OVERLAP_MEMORIES * lags;
    steps = PIECE_SYMBOLS + 2 * overlap + lags;
    LaneKernels kernels = LaneKernels.best();
    Encoder encoder = Encoder.uncoded(SymbolMap.BPSK);
    channel = new TappedChannel(kernels, encoder, lags);
    for (int lane = 0; lane < LANES; lane++) {
      for (int lag = 0; lag < taps.length(); lag++) {
        channel.setTap(lane, 0, lag, taps.i()[lag], taps.q()[lag]);
      }
    }
    search = new FullSearch(kernels, encoder, lags, steps - lags);
    rows = LaneKernels.rows(2 * steps);
    decided = new byte[steps * LANES];
  }

  /**
   * Decides {@code count} bits, one to a byte.
   *
   * @param samples the whole convolution, {@code count + taps − 1} samples, of symbols that had
   *     silence before and after them
   */
  public void equalize(IqBuffer samples, int count, byte[] bits) {
    if (samples.length() < count + taps.length() - 1 || bits.length < count) {
      throw new IllegalArgumentException(
          "%d bits need %d samples and as many bytes as bits, not %d and %d"
              .formatted(count, count + taps.length() - 1, samples.length(), bits.length));
    }
    for (int first = 0; first < count; first += LANES * PIECE_SYMBOLS) {
      int pieces = Math.min(LANES, (count - first - 1) / PIECE_SYMBOLS + 1);
      for (int lane = 0; lane < pieces; lane++) {
        load(samples, count, first + lane * PIECE_SYMBOLS - overlap, lane);
      }
      search.search(channel, rows, 0, decided);
      for (int lane = 0; lane < pieces; lane++) {
        int start = first + lane * PIECE_SYMBOLS;
        for (int k = 0; k < Math.min(PIECE_SYMBOLS, count - start); k++) {
          bits[start + k] = decided[(overlap + k) * LANES + lane];
        }
      }
    }
  }

  private void load(IqBuffer samples, int count, int start, int lane) {
    int from = Math.max(0, Math.min(steps, taps.length() - 1 - start));
    int to = Math.max(from, Math.min(steps, count - start));
    for (int k = 0; k < from; k++) {
      loadEdge(samples, count, start + k, 2 * k * LANES + lane);
    }
    float[] re = samples.i();
    float[] im = samples.q();
    for (int k = from; k < to; k++) {
      rows[2 * k * LANES + lane] = re[start + k];
      rows[(2 * k + 1) * LANES + lane] = im[start + k];
    }
    for (int k = to; k < steps; k++) {
      loadEdge(samples, count, start + k, 2 * k * LANES + lane);
    }
  }

  /** The trellis knows no silence, so the echoes of +1 symbols are put in its place. */
  private void loadEdge(IqBuffer samples, int count, int n, int at) {
    boolean received = n >= 0 && n < count + taps.length() - 1;
    rows[at] = received ? samples.i()[n] : 0;
    rows[at + LANES] = received ? samples.q()[n] : 0;
    for (int lag = 0; lag < taps.length(); lag++) {
      if (n - lag < 0 || n - lag >= count) {
        rows[at] += taps.i()[lag];
        rows[at + LANES] += taps.q()[lag];
      }
    }
  }
}
