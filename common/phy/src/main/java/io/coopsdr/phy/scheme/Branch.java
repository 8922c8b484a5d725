package io.coopsdr.phy.scheme;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;

/**
 * Samples that hold the sum of relays close enough for joint detection. With x the segment that
 * {@link AirCode#modulate} writes for a link's role,
 *
 * <pre>
 * samples[start(s) + n] = Σ_links exp(j2π·cfo·n) · Σ_l taps(s)[l] · x[n + PRECURSOR − l] + noise
 * </pre>
 *
 * for n from {@code -MARGIN_SAMPLES} to {@code segmentSamples + MARGIN_SAMPLES}. The earliest path
 * lies within a sample of n = 0, that is of tap {@link #PRECURSOR}; the taps before it hold the
 * skirts of fractional delays. Pilot blocks have been subtracted, so a segment has only noise on
 * either side. The mean carrier offset has been removed, and the scale is near unit power.
 *
 * <p>The taps are true only inside {@link AirCode#BAND_EDGE}. No detector may change any of this.
 */
public interface Branch {
  int TAPS = 48;
  int PRECURSOR = 8;
  int MAX_SPAN_SAMPLES = 32;
  int MARGIN_SAMPLES = 64;

  IqBuffer samples();

  /** Where a segment starts in {@link #samples}; it follows the drift of the sample clock. */
  int start(int segment);

  /** Noise and interference per sample in a segment, taken as white; above zero. */
  float noisePower(int segment);

  /**
   * Whether the taps and the noise are known within a segment, so that a detector gains by asking
   * for them part by part.
   */
  default boolean isDetailed() {
    return false;
  }

  /**
   * The noise from sample {@code from} of a segment up to {@code to}, with the taps' error there.
   */
  default float noisePower(int segment, int from, int to) {
    return noisePower(segment);
  }

  /** Whether the noise in a segment is stronger at some frequencies than at others. */
  default boolean isColoured(int segment) {
    return false;
  }

  /** The noise's density at a frequency over its mean density; above zero. */
  default float noiseShape(int segment, double cyclesPerSample) {
    return 1;
  }

  /** Samples from the earliest path to the latest. One link alone may exceed the code's window. */
  int spanSamples();

  List<Link> links();

  /** One relay's way to the destination. */
  interface Link {
    int role();

    /** The carrier offset left in the samples; the same in every segment. */
    double cfoCyclesPerSample();

    /** {@link Branch#TAPS} taps, with the relay's delay, gain and phase at the segment's start. */
    IqBuffer taps(int segment);

    /** Writes the mean of the taps from sample {@code from} of a segment up to {@code to}. */
    default void taps(int segment, int from, int to, IqBuffer out) {
      taps(segment).copyTo(0, out, 0, TAPS);
    }

    /** How the gain strays from the taps within a segment, for a detector that can follow it. */
    default GainMotion motion(int segment) {
      return GainMotion.NONE;
    }
  }
}
