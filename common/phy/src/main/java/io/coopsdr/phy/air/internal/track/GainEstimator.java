package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * The quick estimate, which is all that a steady channel needs: each piece gets the preamble's
 * taps, delayed by the clock drift and times one smoothed gain.
 */
final class GainEstimator {
  /** Taps on either side that the skirts of a fractional delay need. */
  private static final int SKIRT_TAPS = 4;

  private final Soundings soundings = new Soundings();
  private final DriftEstimator driftEstimator = new DriftEstimator();
  private final Taps algebra = new Taps();
  private final Track track = new Track();
  private final IqBuffer product = new IqBuffer(1);
  private IqBuffer fresh = new IqBuffer(0);
  private IqBuffer turns = new IqBuffer(0);

  Estimate estimate(BurstChannel channel) {
    BurstLayout layout = channel.layout();
    Burst burst = channel.burst();
    soundings.take(channel, (int) Math.ceil(DriftEstimator.maxSlipSamples(layout)) + SKIRT_TAPS);
    fresh = fresh.atLeast(layout.pieces() * TAPS);
    turns = turns.atLeast(layout.pieces());
    double drift = driftEstimator.estimate(burst, soundings);
    measureGains(channel, drift);
    double turnRate = track.turnRate(), power = burst.power();
    applyGains(layout, turnRate);
    for (int s = 0; s < layout.segments(); s++) {
      Taps.trim(
          fresh,
          BurstLayout.pilotPiece(s) * TAPS,
          PathEstimator.DROPPED_SHARE * soundings.residualPower(0));
    }
    return new Estimate(
        fresh,
        piece -> track.errorVariance * power,
        burst.profile(),
        drift,
        turnRate / (2 * Math.PI),
        track.speed * power,
        1,
        false);
  }

  /** Projects each sounding on the preamble's taps as they have drifted by then. */
  private void measureGains(BurstChannel channel, double drift) {
    BurstLayout layout = channel.layout();
    track.reset(layout);
    double pilotPower = algebra.power(soundings.autocorrelation(0), channel.taps(), 0);
    double dataPower =
        soundings.isKnown(1) ? algebra.power(soundings.autocorrelation(1), channel.taps(), 0) : 0;

    int first = soundings.firstTap, count = soundings.tapCount;
    for (int piece = 0, at = 0; piece < layout.pieces(); piece++, at += TAPS) {
      algebra.delay(channel.taps(), 0, drift * layout.age(piece), first, count, fresh, at);
      if (soundings.isKnown(piece)) {
        double power = BurstLayout.isSegment(piece) ? dataPower : pilotPower;
        double energy = power * layout.length(piece), noise = soundings.residualPower(piece);
        Samples.dot(
            soundings.correlations,
            Soundings.offset(piece) + first,
            fresh,
            at + first,
            count,
            product,
            0);
        double i = product.i()[0] / energy, q = product.q()[0] / energy;
        if (piece > 0 && !channel.isTracked()) {
          // The pilot itself was still in the stream.
          noise = Math.max(noise - (i * i + q * q) * power, 0.02 * noise);
        }
        track.values.i()[piece] = (float) i;
        track.values.q()[piece] = (float) q;
        track.variances[piece] = noise / energy;
      }
    }
  }

  private void applyGains(BurstLayout layout, double turnRate) {
    // After the preamble, the middles of the pieces lie half a stride apart.
    double cycles = turnRate / (2 * Math.PI);
    Arrays.fill(turns.i(), 1);

    Arrays.fill(turns.q(), 0);
    Mixer.rotate(
        turns, 1, layout.pieces() - 1, cycles * layout.stride() / 2, cycles * layout.age(1));
    // The track is smoothed in a frame that turns with the relay's carrier.
    Samples.multiplyConjugate(track.values, 0, turns, 0, track.values, 0, layout.pieces());
    track.smooth();
    Samples.multiply(track.values, 0, turns, 0, track.values, 0, layout.pieces());
    for (int piece = 0, at = soundings.firstTap; piece < layout.pieces(); piece++, at += TAPS) {
      Samples.scale(
          fresh,
          at,
          track.values.i()[piece],
          track.values.q()[piece],
          fresh,
          at,
          soundings.tapCount);
    }
  }
}
