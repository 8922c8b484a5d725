package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Burst.TAPS;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Follows one relay's channel through its burst. Each piece gets the preamble's taps, delayed by
 * the clock drift and times a smoothed gain. On request each tap is then corrected by itself, which
 * follows paths that fade apart and mends a preamble that was measured under interference.
 */
final class ChannelTracker {
  /** Taps on either side that the skirts of a fractional delay need. */
  private static final int SKIRT_TAPS = 4;

  /** Corrections also look for paths that the preamble missed. */
  private static final int SEARCH_TAPS = 10;

  /** The log-likelihood that a tap's correction must gain. */
  private static final double MIN_CORRECTION_NATS = 3;

  private final Timeline residual;
  private final Soundings soundings;
  private final Canceller canceller = new Canceller();
  private final DriftEstimator driftEstimator = new DriftEstimator();
  private final Taps algebra = new Taps();
  private final Track track = new Track();
  private final IqBuffer change = new IqBuffer(TAPS);
  private final IqBuffer product = new IqBuffer(1);
  private IqBuffer fresh = new IqBuffer(0);
  private IqBuffer turns = new IqBuffer(0);

  ChannelTracker(Timeline residual) {
    this.residual = residual;
    soundings = new Soundings(residual);
  }

  /**
   * Updates the burst's taps, and the stream to match.
   *
   * @param data the segments as they are now subtracted, or null if only the pilots are known
   */
  void update(Burst burst, BurstLayout layout, @Nullable IqBuffer data, boolean correctTaps) {
    if (burst.truth != null) {
      copyTruth(burst, burst.truth, layout);
      return;
    }
    int slip = (int) Math.ceil(DriftEstimator.maxSlipSamples(layout));
    soundings.take(burst, layout, data, slip + (correctTaps ? SEARCH_TAPS : SKIRT_TAPS));
    fresh = fresh.atLeast(layout.pieces() * TAPS);
    turns = turns.atLeast(layout.pieces());
    burst.drift = driftEstimator.estimate(burst, soundings);
    measureGains(burst, layout);
    applyGains(burst, layout);
    if (correctTaps) {
      correctTaps(layout);
    }
    for (int piece = 1; piece < layout.pieces(); piece++) {
      if (soundings.isKnown(piece)) {
        fresh.copyTo(piece * TAPS, change, 0, TAPS);
        Samples.addScaled(burst.taps, piece * TAPS, -1, 0, change, 0, TAPS);
        canceller.add(burst, soundings.stretch(piece), change, 0, -1, residual);
      }
    }
    fresh.copyTo(TAPS, burst.taps, TAPS, (layout.pieces() - 1) * TAPS);
    burst.tracked = true;
  }

  /** Projects each sounding on the preamble's taps as they have drifted by then. */
  private void measureGains(Burst burst, BurstLayout layout) {
    track.reset(layout);
    double pilotPower = algebra.power(soundings.autocorrelation(0), burst.taps, 0);
    double dataPower =
        soundings.isKnown(1) ? algebra.power(soundings.autocorrelation(1), burst.taps, 0) : 0;
    int end = soundings.firstTap + soundings.tapCount;
    for (int piece = 0, at = 0; piece < layout.pieces(); piece++, at += TAPS) {
      algebra.delay(burst.taps, 0, burst.drift * layout.age(piece), fresh, at);
      fresh.clear(at, soundings.firstTap);
      fresh.clear(at + end, TAPS - end);
      if (soundings.isKnown(piece)) {
        double power = BurstLayout.isSegment(piece) ? dataPower : pilotPower;
        double energy = power * layout.length(piece), noise = soundings.residualPower(piece);
        Samples.dot(soundings.correlations, Soundings.offset(piece), fresh, at, TAPS, product, 0);
        double i = product.i()[0] / energy, q = product.q()[0] / energy;
        if (piece > 0 && !burst.tracked) {
          // The pilot itself was still in the stream.
          noise = Math.max(noise - (i * i + q * q) * power, 0.02 * noise);
        }
        track.values.i()[piece] = (float) i;
        track.values.q()[piece] = (float) q;
        track.variances[piece] = noise / energy;
      }
    }
  }

  private void applyGains(Burst burst, BurstLayout layout) {
    double turnRate = track.turnRate();
    burst.extraCfoCyclesPerSample = turnRate / (2 * Math.PI);
    for (int piece = 0; piece < layout.pieces(); piece++) {
      turns.i()[piece] = (float) Math.cos(turnRate * layout.age(piece));
      turns.q()[piece] = (float) Math.sin(turnRate * layout.age(piece));
    }
    smoothWhileTurning(layout, 1);
    burst.wanderPerSample = track.speed * burst.power;
    burst.pilotErrorPower = track.errorVariance * burst.power;
    for (int piece = 0, at = 0; piece < layout.pieces(); piece++, at += TAPS) {
      Samples.scale(fresh, at, track.values.i()[piece], track.values.q()[piece], fresh, at, TAPS);
    }
  }

  /** Smooths the track in a frame that turns with the relay's carrier. */
  private double smoothWhileTurning(BurstLayout layout, double scale) {
    Samples.multiplyConjugate(track.values, 0, turns, 0, track.values, 0, layout.pieces());
    double evidence = track.smooth(scale);
    Samples.multiply(track.values, 0, turns, 0, track.values, 0, layout.pieces());
    return evidence;
  }

  /** One gradient step on every tap, smoothed over the pieces and kept only if it stands out. */
  private void correctTaps(BurstLayout layout) {
    IqBuffer errors = soundings.correlations;
    double[] densities = {
      soundings.autocorrelation(0).density(),
      soundings.isKnown(1) ? soundings.autocorrelation(1).density() : 0
    };
    for (int piece = 0; piece < layout.pieces(); piece++) {
      if (soundings.isKnown(piece)) {
        int length = layout.length(piece), at = Soundings.offset(piece);
        Autocorrelation a = soundings.autocorrelation(piece);
        algebra.addSmeared(a, fresh, piece * TAPS, -length, errors, at);
        double density = densities[piece % 2];
        Samples.scale(errors, at, TAPS, (float) (1 / (length * density)));
        track.variances[piece] =
            soundings.residualPower(piece) * a.power() / (length * density * density);
      }
    }
    for (int tap = soundings.firstTap; tap < soundings.firstTap + soundings.tapCount; tap++) {
      double power = 0, weights = 0;
      for (int piece = 0; piece < layout.pieces(); piece++) {
        if (soundings.isKnown(piece)) {
          float i = errors.i()[Soundings.offset(piece) + tap];
          float q = errors.q()[Soundings.offset(piece) + tap];
          track.values.i()[piece] = i;
          track.values.q()[piece] = q;
          power += ((double) i * i + (double) q * q) / track.variances[piece];
          weights += 1 / track.variances[piece];
        }
      }
      if (power > 0 && smoothWhileTurning(layout, power / weights) > MIN_CORRECTION_NATS) {
        for (int piece = 0; piece < layout.pieces(); piece++) {
          fresh.i()[piece * TAPS + tap] += track.values.i()[piece];
          fresh.q()[piece * TAPS + tap] += track.values.q()[piece];
        }
      }
    }
  }

  private void copyTruth(Burst burst, TrueChannel truth, BurstLayout layout) {
    for (int piece = 1; piece < layout.pieces() && !burst.tracked; piece++) {
      truth.writeTaps(burst, layout.start(piece) + layout.length(piece) / 2.0, piece);
      if (!BurstLayout.isSegment(piece)) {
        Canceller.Stretch pilot = Soundings.stretch(burst, layout, piece, null);
        canceller.add(burst, pilot, burst.taps, piece * TAPS, -1, residual);
      }
    }
    burst.tracked = true;
  }
}
