package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import java.util.Arrays;
import java.util.List;

/** What is left in the stream under each known slice of a burst, with the clock's drift undone. */
final class SliceSoundings {
  /**
   * The training's Gram matrix. Its floor damps the steps outside the band, where slices differ
   * widely.
   */
  static final Autocorrelation TRAINING = Autocorrelation.ofBand(AirCode.BAND_EDGE, 0.05);

  /** Taps beside the window in which further paths and skirts are looked for. */
  private static final int SEARCH_TAPS = 4;

  private static final int IN_STEP_SAMPLES = 20;
  private static final double NEW_PATH_SIGMAS = 5;

  /** No stream is taken as cleaner than this share of the burst's power. */
  private static final double NOISE_FLOOR = 3e-5;

  /** Each slice's taps so far. */
  IqBuffer taps = new IqBuffer(0);

  /**
   * The stream's correlation with each slice: its length times A times the taps' error, plus noise.
   */
  IqBuffer errors = new IqBuffer(0);

  /** How many samples were read for each slice, and their mean power. */
  int[] lengths = new int[0];

  double[] powers = new double[0];

  private final Taps algebra = new Taps();
  private final IqBuffer work = new IqBuffer(TAPS);
  private final float[] heights = new float[TAPS];
  private final float[] profile = new float[TAPS];

  /** The taps at which all that is in step with the burst has begun, and none has ended. */
  private int head;

  private int tail;

  /** Sounds one of a frame's bursts, and widens its window to where power is left. */
  void take(BurstChannel channel, List<BurstChannel> frame) {
    int count = channel.slices().count();
    taps = taps.atLeast(count * TAPS);
    errors = errors.atLeast(count * TAPS);
    if (lengths.length < count) {
      lengths = new int[count];
      powers = new double[count];
    }
    findQuietPart(channel, frame);
    for (int slice = 0; slice < count; slice++) {
      if (channel.isKnown(slice)) {
        sound(channel, slice);
      }
    }
    // At first the stream holds the errors of the preamble's own fit, at any delay.
    if (channel.passes > 0) {
      widen(channel);
    }
  }

  /** The segments of relays that are nearly in step reach into both ends of the training. */
  private void findQuietPart(BurstChannel channel, List<BurstChannel> frame) {
    Burst burst = channel.burst();
    double earliest = channel.profile().firstPath(), latest = channel.profile().lastPath();
    for (BurstChannel other : frame) {
      long ahead = other.burst().origin() - burst.origin();
      if (other.burst().antenna() == burst.antenna() && Math.abs(ahead) <= IN_STEP_SAMPLES) {
        earliest = Math.min(earliest, ahead + other.profile().firstPath());
        latest = Math.max(latest, ahead + other.profile().lastPath());
      }
    }
    head = (int) Math.min(Math.ceil(latest) + 1, channel.profile().firstPath() + IN_STEP_SAMPLES);
    tail = (int) Math.max(earliest - 1, head - 2 * IN_STEP_SAMPLES);
  }

  private void sound(BurstChannel channel, int slice) {
    Burst burst = channel.burst();
    Slices slices = channel.slices();
    Residual.Stretch x = channel.stretch(slice);
    TapWindow window = channel.window;
    double slip = channel.drift() * slices.age(slice);
    // The second pass looks at every delay, for paths that had faded during the preamble.
    int count =
        channel.passes == 1
            ? TAPS
            : Math.min(Residual.wholeVectors(window.size() + 2 * SEARCH_TAPS), TAPS);
    int first = window.first() + (window.size() - count) / 2 + (int) Math.round(slip);
    work.clear(0, TAPS);
    first = Math.max(0, Math.min(first, TAPS - count));
    long origin = burst.origin() + x.position() + Math.round(slip);
    long start = origin + Math.round(channel.profile().firstPath());
    lengths[slice] = x.length();
    if (slices.isData(slice) || slice < slices.inPreamble() - 1) {
      burst.residual().correlate(burst.carrier(), x, first, count, work, 0);
    } else {
      start = slice < slices.inPreamble() ? start : origin + head;
      lengths[slice] = (int) (origin + x.length() + tail - start);
      burst
          .residual()
          .correlateWithin(start, lengths[slice], burst.carrier(), x, first, count, work);
    }
    algebra.delay(work, 0, -slip, errors, slice * TAPS);
    algebra.delay(channel.taps(), slice * TAPS, -slip, taps, slice * TAPS);
    powers[slice] =
        Math.max(
            burst.residual().power(start, lengths[slice]), NOISE_FLOOR * channel.profile().power());
  }

  private void widen(BurstChannel channel) {
    Slices slices = channel.slices();
    Arrays.fill(profile, 0);
    int count = 0;
    // A chirp is left out, since it takes a change of frequency for a path at another delay.
    for (int slice = slices.at(BurstLayout.SIGNATURE_START); slice < slices.count(); slice++) {
      if (!slices.isData(slice)) {
        Samples.magnitudeSquared(errors, slice * TAPS, heights, 0, TAPS);
        float weight = (float) (1 / (lengths[slice] * powers[slice]));
        for (int l = 0; l < TAPS; l++) {
          profile[l] += weight * heights[l];
        }
        count++;
      }
    }
    // Noise that fills only the band stands higher in a correlation, by the density.
    double level = TRAINING.density() * (count + NEW_PATH_SIGMAS * Math.sqrt(count));
    for (int l = 0; l < TAPS; l++) {
      if (profile[l] > level) {
        channel.window.include(l);
      }
    }
  }
}
