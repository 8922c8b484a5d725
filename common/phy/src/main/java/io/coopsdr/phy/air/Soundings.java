package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Burst.TAPS;

import io.coopsdr.phy.air.Canceller.Stretch;
import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The correlation of each known piece of a burst with the stream, as if that piece had not been
 * subtracted: length · (a * h) plus noise. It holds all that the piece says about the taps h.
 */
final class Soundings {
  /** Zeros on both sides of each correlation, so that it can be read at an offset. */
  private static final int PAD = 24;

  private static final int STRIDE = TAPS + 2 * PAD;

  /** The spectrum of the data is measured on at most this many samples. */
  private static final int SPECTRUM_SAMPLES = 4096;

  private final Timeline residual;
  private final Canceller canceller = new Canceller();
  private final Taps algebra = new Taps();
  private final Autocorrelation dataCorrelation = new Autocorrelation();
  private Burst burst = new Burst();
  private @Nullable IqBuffer data;
  private double[] residualPowers = new double[0];

  IqBuffer correlations = new IqBuffer(0);
  BurstLayout layout = new BurstLayout(0, 0);

  /** The taps that were sounded. */
  int firstTap;

  int tapCount;

  Soundings(Timeline residual) {
    this.residual = residual;
  }

  /**
   * Sounds the pilot blocks, and the segments too if their samples are given.
   *
   * @param data the segments, back to back, as they are subtracted from the stream
   * @param reach how far beyond the preamble's taps to look
   */
  void take(Burst burst, BurstLayout layout, @Nullable IqBuffer data, int reach) {
    this.burst = burst;
    this.layout = layout;
    this.data = data;
    int first = Math.max(Math.min(Taps.first(burst.taps, 0), Burst.CENTRE) - reach, 0);
    int end = Math.min(Math.max(Taps.end(burst.taps, 0), Burst.CENTRE) + reach, TAPS);
    tapCount = Canceller.wholeVectors(end - first);
    firstTap = Math.max(0, Math.min((first + end - tapCount) / 2, TAPS - tapCount));
    correlations = correlations.atLeast(layout.pieces() * STRIDE);
    if (residualPowers.length < layout.pieces()) {
      residualPowers = new double[layout.pieces()];
    }
    if (data != null) {
      int length = layout.segments() * layout.segmentSamples();
      dataCorrelation.measure(data, 0, Math.min(length, SPECTRUM_SAMPLES));
    }
    for (int piece = 0; piece < layout.pieces(); piece++) {
      if (isKnown(piece)) {
        sound(piece);
      }
    }
  }

  private void sound(int piece) {
    int at = offset(piece), length = layout.length(piece);
    correlations.clear(at, TAPS);
    // The preamble has just been fitted, so what is left of it correlates with nothing.
    if (piece > 0) {
      canceller.correlate(burst, stretch(piece), firstTap, tapCount, residual, correlations, at);
    }
    algebra.addSmeared(autocorrelation(piece), burst.taps, piece * TAPS, length, correlations, at);
    long start = burst.start() + layout.start(piece) + Math.round(burst.drift * layout.age(piece));
    residualPowers[piece] = Math.max(residual.power(start, length), 1e-4 * burst.power);
  }

  boolean isKnown(int piece) {
    return data != null || !BurstLayout.isSegment(piece);
  }

  /** Where tap 0 of a piece lies in {@link #correlations}. */
  static int offset(int piece) {
    return piece * STRIDE + PAD;
  }

  /** The power that was left in the stream under a piece. */
  double residualPower(int piece) {
    return residualPowers[piece];
  }

  Autocorrelation autocorrelation(int piece) {
    return BurstLayout.isSegment(piece) ? dataCorrelation : burst.training().pilotCorrelation;
  }

  /** The waveform of a known piece after the preamble. */
  Stretch stretch(int piece) {
    return stretch(burst, layout, piece, data);
  }

  static Stretch stretch(Burst burst, BurstLayout layout, int piece, @Nullable IqBuffer data) {
    int segment = (piece - 1) / 2, length = layout.length(piece), position = layout.start(piece);
    return data != null && BurstLayout.isSegment(piece)
        ? new Stretch(data, segment * length, length, position)
        : new Stretch(burst.training().pilots, Training.pilotOffset(segment), length, position);
  }
}
