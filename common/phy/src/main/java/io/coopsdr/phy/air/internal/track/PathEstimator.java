package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;
import static io.coopsdr.phy.air.internal.track.SliceSoundings.TRAINING;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import java.util.List;

/**
 * Follows a channel whose paths move apart, from every slice whose waveform is known or guessed. It
 * correlates what is left in the stream with each slice, finds the {@link PathBasis} that those
 * soundings span, and smooths the gain of each of its vectors under the likeliest {@link Motion}.
 * Working on what is left makes each pass correct the last.
 */
final class PathEstimator {
  /** The data's spectrum is measured on at most this many samples. */
  private static final int SPECTRUM_SAMPLES = 4096;

  /** Pilots cannot tell a sway of more radians from one to the next from noise. */
  private static final double PILOT_SWAY = 3.3;

  /** What holding the taps over a slice, or dropping their skirts, may add to the noise. */
  private static final double HELD_SHARE = 0.05;

  static final double DROPPED_SHARE = 1e-3;

  /** A pass that changes the stream by less than this share of the noise is the last. */
  private static final double SETTLED_SHARE = 0.3;

  /** Wrong decisions pull a measurement off by about this times the power that they leave. */
  private static final double BIAS = 0.1;

  private final Taps algebra = new Taps();
  private final PathBasis basis = new PathBasis();
  private final GainSmoother gains = new GainSmoother();
  private final MotionSearch motions = new MotionSearch(gains);
  private final Autocorrelation data = new Autocorrelation();
  private final IqBuffer work = new IqBuffer(2 * TAPS);
  private final IqBuffer product = new IqBuffer(2);
  private final float[] heights = new float[TAPS];
  private final float[] profile = new float[TAPS];

  private final SliceSoundings soundings = new SliceSoundings();
  private IqBuffer fresh = new IqBuffer(0);
  private IqBuffer gainsBefore = new IqBuffer(0);
  private double[] noises = new double[0];
  private double[] sorted = new double[0];
  private double[] errorPowers = new double[0];

  Estimate estimate(BurstChannel channel, List<BurstChannel> frame) {
    Slices slices = channel.slices();
    fresh = fresh.atLeast(slices.count() * TAPS);
    if (noises.length < slices.count()) {
      noises = new double[slices.count()];
      sorted = new double[slices.count()];
      errorPowers = new double[slices.count()];
    }
    IqBuffer segments = channel.data();
    if (segments != null) {
      int length = slices.layout().segments() * slices.layout().segmentSamples();
      data.measure(segments, 0, Math.min(length, SPECTRUM_SAMPLES));
    }
    soundings.take(channel, frame);
    findBasis(channel);
    double noise = measureGains(channel);
    gains.weigh();
    int samples = slices.layout().samples();
    double extraCfo = channel.cfoCyclesPerSample() - channel.burst().cfoCyclesPerSample();
    Motion earlier =
        channel.motion == null ? new Motion(2 * Math.PI * extraCfo, 0, 0) : channel.motion;
    Motion motion =
        motions.find(
            earlier,
            samples,
            segments == null && channel.passes < 2,
            segments == null ? PILOT_SWAY / slices.layout().stride() : 1);
    channel.motion = motion;
    channel.passes++;
    gains.smooth(motion);
    Taps.Profile paths = profile(channel);
    double change = writeTaps(channel, motion, noise);
    int wanted = 1;
    while (wanted < 64
        && paths.power() * motion.heldError((double) slices.layout().segmentSamples() / wanted)
            > HELD_SHARE * noise) {
      wanted *= 2;
    }
    return new Estimate(
        fresh,
        slice -> errorPowers[slice],
        paths,
        channel.drift(),
        extraCfo,
        2 * motion.decay() * paths.power(),
        wanted,
        change < SETTLED_SHARE);
  }

  private void findBasis(BurstChannel channel) {
    Slices slices = channel.slices();
    double density = channel.data() == null ? 1 : data.density() / TRAINING.density();
    basis.reset(channel.window);
    for (int slice = 0; slice < slices.count(); slice++) {
      if (channel.isKnown(slice)) {
        int length = soundings.lengths[slice];
        boolean guessed = slices.isData(slice);
        Samples.scale(
            soundings.errors,
            slice * TAPS,
            (float) (1 / (length * (guessed ? density : 1))),
            0,
            work,
            0,
            TAPS);
        algebra.addSmeared(TRAINING, soundings.taps, slice * TAPS, 1, work, 0);
        basis.add(work, soundings.powers[slice] * TRAINING.density() / length);
      }
    }
    basis.solve(TRAINING);
    if (channel.data() != null) {
      basis.align(data);
    }
  }

  /** Measures each vector's gain in each known slice, and returns the noise under the training. */
  private double measureGains(BurstChannel channel) {
    Slices slices = channel.slices();
    gains.reset(slices, basis.count());
    gainsBefore = gainsBefore.atLeast(basis.count() * slices.count());
    int trained = 0;
    for (int slice = 0; slice < slices.count(); slice++) {
      if (channel.isKnown(slice)) {
        int length = soundings.lengths[slice];
        double explained = 0;
        for (int k = 0; k < basis.count(); k++) {
          Samples.dot(soundings.taps, slice * TAPS, basis.duals, k * TAPS, TAPS, product, 0);
          Samples.dot(soundings.errors, slice * TAPS, basis.vectors, k * TAPS, TAPS, product, 1);
          double power = powerThrough(slices, slice, k);
          double i = product.i()[1] / (length * power), q = product.q()[1] / (length * power);
          explained += power * (i * i + q * q);
          int at = gains.index(k, slice);
          product.copyTo(0, gainsBefore, at, 1);
          gains.values.i()[at] = product.i()[0] + (float) i;
          gains.values.q()[at] = product.q()[0] + (float) q;
        }
        noises[slice] =
            Math.max(soundings.powers[slice] - explained, 0.1 * soundings.powers[slice])
                * length
                / (length - basis.count());
        if (!slices.isData(slice)) {
          sorted[trained++] = noises[slice];
        }
      }
    }
    Arrays.sort(sorted, 0, trained);
    double usual = sorted[trained / 2];
    for (int slice = 0; slice < slices.count(); slice++) {
      for (int k = 0; k < basis.count() && channel.isKnown(slice); k++) {
        double variance =
            Math.max(noises[slice], usual) / soundings.lengths[slice]
                + (slices.isData(slice) ? bias(channel, slice, usual) : 0);
        gains.variances[gains.index(k, slice)] = variance / powerThrough(slices, slice, k);
      }
    }
    return usual;
  }

  /**
   * The squared error that wrong decisions cause. Some show in the power that they leave. Those
   * that were made on a poor estimate agree with it and leave none, so its error counts too.
   */
  private double bias(BurstChannel channel, int slice, double usualNoise) {
    double power = channel.profile().power(), excess = Math.max(noises[slice] - usualNoise, 0);
    double doubt = channel.doubt(slice) / power;
    return BIAS * excess * excess / (excess + power) + power * doubt * doubt * doubt;
  }

  private double powerThrough(Slices slices, int slice, int vector) {
    return slices.isData(slice) ? Math.max(basis.dataPower(vector), 0.02) : 1;
  }

  /** The burst's mean power and paths. */
  private Taps.Profile profile(BurstChannel channel) {
    int count = channel.slices().count();
    double total = Float.MIN_NORMAL;
    Arrays.fill(profile, 0);
    for (int k = 0; k < basis.count(); k++) {
      total += Samples.energy(gains.values, gains.index(k, 0), count) / count;
    }
    for (int slice = 0; slice < count; slice += 1 + count / 32) {
      mix(basis.duals, slice);
      Samples.magnitudeSquared(work, 0, heights, 0, TAPS);
      for (int l = 0; l < TAPS; l++) {
        profile[l] += heights[l];
      }
    }
    return algebra.describe(total, profile);
  }

  /** Returns how much the new taps change the stream, as a share of the noise. */
  private double writeTaps(BurstChannel channel, Motion motion, double noise) {
    Slices slices = channel.slices();
    double change = 0, known = 0;
    for (int slice = 0; slice < slices.count(); slice++) {
      double error = 0, power = 0;
      for (int k = 0; k < basis.count(); k++) {
        int at = gains.index(k, slice);
        double through = powerThrough(slices, slice, k);
        error += through * gains.variances[at];
        power += through * gains.power(k);
        if (channel.isKnown(slice)) {
          double i = gains.values.i()[at] - gainsBefore.i()[at],
              q = gains.values.q()[at] - gainsBefore.q()[at];
          change += slices.length(slice) * through * (i * i + q * q) / noises[slice];
        }
      }
      known += channel.isKnown(slice) ? slices.length(slice) : 0;
      errorPowers[slice] = error + power * motion.heldError(slices.length(slice));
      mix(basis.vectors, slice);
      algebra.delay(work, 0, channel.drift() * slices.age(slice), fresh, slice * TAPS);
      Taps.trim(fresh, slice * TAPS, DROPPED_SHARE * noise);
    }
    return change / known;
  }

  /** Leaves in {@link #work} the sum of a set's vectors, each times its gain in a slice. */
  private void mix(IqBuffer set, int slice) {
    work.clear(0, TAPS);
    for (int k = 0; k < basis.count(); k++) {
      int at = gains.index(k, slice);
      Samples.addScaled(set, k * TAPS, gains.values.i()[at], gains.values.q()[at], work, 0, TAPS);
    }
  }
}
