package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The correlation of each known piece of a burst with the stream, as if that piece had not been
 * subtracted: length · (a * h) plus noise. It holds all that the piece says about the taps h.
 */
final class Soundings {

  /** The spectrum of the data is measured on at most this many samples. */
  private static final int SPECTRUM_SAMPLES = 4096;

  private final Taps algebra = new Taps();
  private final Autocorrelation dataCorrelation = new Autocorrelation();
  private Autocorrelation pilotCorrelation = dataCorrelation;
  private boolean withData;
  private double[] residualPowers = new double[0];

  IqBuffer correlations = new IqBuffer(0);
  BurstLayout layout = new BurstLayout(0, 0);

  /** The taps that were sounded. */
  int firstTap;

  int tapCount;

  /**
   * Sounds the pilot blocks, and the segments too if they are subtracted.
   *
   * @param reach how far beyond the preamble's taps to look
   */
  void take(BurstChannel channel, int reach) {
    Burst burst = channel.burst();
    IqBuffer data = channel.data();
    layout = channel.layout();
    withData = data != null;
    pilotCorrelation = burst.training().pilotCorrelation;
    int first = Math.max(Math.min(Taps.first(burst.taps(), 0), Taps.CENTRE) - reach, 0);
    int end = Math.min(Math.max(Taps.end(burst.taps(), 0), Taps.CENTRE) + reach, TAPS);
    tapCount = Residual.wholeVectors(end - first);
    firstTap = Math.max(0, Math.min((first + end - tapCount) / 2, TAPS - tapCount));
    correlations = correlations.atLeast(layout.pieces() * TAPS);
    if (residualPowers.length < layout.pieces()) {
      residualPowers = new double[layout.pieces()];
    }
    if (data != null) {
      int length = layout.segments() * layout.segmentSamples();
      dataCorrelation.measure(data, 0, Math.min(length, SPECTRUM_SAMPLES));
    }
    for (int piece = 0; piece < layout.pieces(); piece++) {
      if (isKnown(piece)) {
        sound(channel, piece);
      }
    }
  }

  private void sound(BurstChannel channel, int piece) {
    Burst burst = channel.burst();
    Residual residual = burst.residual();
    int at = offset(piece), length = layout.length(piece);
    correlations.clear(at, TAPS);
    // The preamble has just been fitted, so what is left of it correlates with nothing.
    if (piece > 0) {
      residual.correlate(
          burst.carrier(), channel.stretch(piece), firstTap, tapCount, correlations, at);
    }
    algebra.addSmeared(
        autocorrelation(piece), channel.taps(), piece * TAPS, length, correlations, at);
    long start =
        burst.start() + layout.start(piece) + Math.round(channel.drift() * layout.age(piece));
    residualPowers[piece] = Math.max(residual.power(start, length), 1e-4 * burst.power());
  }

  boolean isKnown(int piece) {
    return withData || !BurstLayout.isSegment(piece);
  }

  /** Where tap 0 of a piece lies in {@link #correlations}. */
  static int offset(int piece) {
    return piece * TAPS;
  }

  /** The power that was left in the stream under a piece. */
  double residualPower(int piece) {
    return residualPowers[piece];
  }

  Autocorrelation autocorrelation(int piece) {
    return BurstLayout.isSegment(piece) ? dataCorrelation : pilotCorrelation;
  }
}
