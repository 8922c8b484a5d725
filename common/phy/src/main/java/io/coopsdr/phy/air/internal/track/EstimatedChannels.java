package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.PreambleSounder;
import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * The channels as the samples show them. Each piece gets the preamble's taps, delayed by the clock
 * drift and times a smoothed gain. On request each tap is then corrected by itself, which follows
 * paths that fade apart and mends a preamble that was measured under interference.
 */
public final class EstimatedChannels extends PreambleSounder implements Channels {
  /** Taps on either side that the skirts of a fractional delay need. */
  private static final int SKIRT_TAPS = 4;

  /** Corrections also look for paths that the preamble missed. */
  private static final int SEARCH_TAPS = 10;

  /** The log-likelihood that a tap's correction must gain. */
  private static final double MIN_CORRECTION_NATS = 3;

  private final Soundings soundings = new Soundings();
  private final DriftEstimator driftEstimator = new DriftEstimator();
  private final Taps algebra = new Taps();
  private final Track track = new Track();
  private final IqBuffer product = new IqBuffer(1);
  private IqBuffer fresh = new IqBuffer(0);
  private IqBuffer turns = new IqBuffer(0);

  public EstimatedChannels(int relays) {
    super(relays);
  }

  @Override
  public Estimate estimate(BurstChannel channel, boolean eachPath) {
    BurstLayout layout = channel.layout();
    int slip = (int) Math.ceil(DriftEstimator.maxSlipSamples(layout));
    soundings.take(channel, slip + (eachPath ? SEARCH_TAPS : SKIRT_TAPS));
    fresh = fresh.atLeast(layout.pieces() * TAPS);
    turns = turns.atLeast(layout.pieces());
    double drift = driftEstimator.estimate(channel.burst(), soundings);
    measureGains(channel, drift);
    double turnRate = track.turnRate(), power = channel.burst().power();
    applyGains(layout, turnRate);
    Estimate estimate =
        new Estimate(
            fresh,
            drift,
            turnRate / (2 * Math.PI),
            track.speed * power,
            track.errorVariance * power);
    if (eachPath) {
      correctTaps(layout);
    }
    return estimate;
  }

  @Override
  public float noisePower(float measured) {
    return measured;
  }

  /** Projects each sounding on the preamble's taps as they have drifted by then. */
  private void measureGains(BurstChannel channel, double drift) {
    BurstLayout layout = channel.layout();
    track.reset(layout);
    double pilotPower = algebra.power(soundings.autocorrelation(0), channel.taps(), 0);
    double dataPower =
        soundings.isKnown(1) ? algebra.power(soundings.autocorrelation(1), channel.taps(), 0) : 0;
    int end = soundings.firstTap + soundings.tapCount;
    for (int piece = 0, at = 0; piece < layout.pieces(); piece++, at += TAPS) {
      algebra.delay(channel.taps(), 0, drift * layout.age(piece), fresh, at);
      fresh.clear(at, soundings.firstTap);
      fresh.clear(at + end, TAPS - end);
      if (soundings.isKnown(piece)) {
        double power = BurstLayout.isSegment(piece) ? dataPower : pilotPower;
        double energy = power * layout.length(piece), noise = soundings.residualPower(piece);
        Samples.dot(soundings.correlations, Soundings.offset(piece), fresh, at, TAPS, product, 0);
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
    for (int piece = 0; piece < layout.pieces(); piece++) {
      turns.i()[piece] = (float) Math.cos(turnRate * layout.age(piece));
      turns.q()[piece] = (float) Math.sin(turnRate * layout.age(piece));
    }
    smoothWhileTurning(layout, 1);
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
}
