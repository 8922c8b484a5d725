package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.AirCode;
import java.util.Arrays;

/**
 * The colour of what is left in the stream under a cluster, in the 64 bins of an OFDM symbol. A bin
 * that stands out, over the frame or in one segment, keeps its own level and the rest share theirs.
 * A carrier, a neighbour's skirt and a notch that took the signal away all show here.
 */
final class NoiseSpectrum {
  private static final int BINS = 64;
  private static final int WINDOWS = 16;

  /** A bin stands out at this many times the median, and so many deviations of its reading more. */
  private static final double MIN_RATIO = 2;

  private static final double SIGMAS = 4;
  private static final double SEGMENT_RATIO = MIN_RATIO + SIGMAS / Math.sqrt(WINDOWS);

  /** The bins of the band on either side. */
  private static final int HALF = (int) (AirCode.BAND_EDGE * BINS);

  private final Fft fft = new Fft(BINS);
  private final IqBuffer windows = new IqBuffer(BINS * WINDOWS);
  private final IqBuffer window = new IqBuffer(BINS);
  private final IqBuffer lanes = new IqBuffer(BINS * WINDOWS);
  private final float[] whole = new float[BINS];
  private final float[] sorted = new float[BINS];
  private float[] shapes = new float[0];
  private boolean[] coloured = new boolean[0];

  void flatten() {
    Arrays.fill(coloured, false);
  }

  /** Reads the segments if they are subtracted, and otherwise the preamble and the pilot blocks. */
  void measure(Cluster cluster, boolean cancelled) {
    BurstLayout layout = cluster.layout();
    int segments = layout.segments();
    if (coloured.length < segments) {
      coloured = new boolean[segments];
      shapes = new float[segments * BINS];
    }
    Arrays.fill(whole, 0);
    Arrays.fill(shapes, 0, segments * BINS, 0);
    int batches = cancelled ? segments : (segments + 2 * WINDOWS - 1) / WINDOWS;
    double cfo = cluster.cfoCyclesPerSample();
    for (int batch = 0; batch < batches; batch++) {
      for (int w = 0; w < WINDOWS; w++) {
        long start =
            cancelled
                ? cluster.start(BurstLayout.segmentPiece(batch))
                    + w * (layout.segmentSamples() - BINS) / (WINDOWS - 1)
                : trainingWindow(cluster, batch * WINDOWS + w);
        cluster.residual().derotate(start, BINS, cfo, 0, window);
        window.copyTo(0, windows, w * BINS, BINS);
      }
      Transpose.gather(windows, 0, BINS, BINS, WINDOWS, lanes, WINDOWS);
      fft.forward(lanes, WINDOWS);
      for (int bin = 0; bin < BINS; bin++) {
        float power = (float) Samples.energy(lanes, bin * WINDOWS, WINDOWS);
        whole[bin] += power / batches;
        if (cancelled) {
          shapes[batch * BINS + bin] = power;
        }
      }
    }
    float usual = median(whole, 0);
    double limit = usual * (MIN_RATIO + SIGMAS / Math.sqrt(batches * WINDOWS));
    boolean even = highest(whole, 0) <= limit;
    for (int s = 0; s < segments; s++) {
      if (!cancelled) {
        System.arraycopy(whole, 0, shapes, s * BINS, BINS);
      }
      coloured[s] = usual > 0 && !(even && isEven(s * BINS)) && simplify(s * BINS, limit);
    }
  }

  boolean isColoured(int segment) {
    return segment < coloured.length && coloured[segment];
  }

  float shape(int segment, double cyclesPerSample) {
    int bin = (int) Math.round(cyclesPerSample * BINS) & (BINS - 1);
    return isColoured(segment) ? shapes[segment * BINS + bin] : 1;
  }

  /** The pilot blocks without their prefixes, and then blocks from the end of the preamble. */
  private static long trainingWindow(Cluster cluster, int index) {
    int beyond = index - cluster.layout().segments();
    return beyond < 0
        ? cluster.start(BurstLayout.pilotPiece(index)) + BurstLayout.PILOT_SAMPLES - BINS - 2
        : cluster.start(1) - (beyond % (BurstLayout.PREAMBLE_SAMPLES / BINS - 1) + 1L) * BINS - 2;
  }

  /** Whether no bin stands out in a segment, which takes no sorting: half of them reach a level. */
  private boolean isEven(int offset) {
    float level = (float) (highest(shapes, offset) / SEGMENT_RATIO);
    int reaching = 0;
    for (int bin = -HALF; bin <= HALF; bin++) {
      reaching += bin != 0 && shapes[offset + (bin & (BINS - 1))] >= level ? 1 : 0;
    }
    return reaching >= HALF;
  }

  private static float highest(float[] powers, int offset) {
    float highest = 0;
    for (int bin = 0; bin < BINS; bin++) {
      highest = Math.max(highest, powers[offset + bin]);
    }
    return highest;
  }

  /** Levels the bins that do not stand out, scales to a mean of 1, and says if any stood out. */
  private boolean simplify(int offset, double frameLimit) {
    float usual = median(shapes, offset);
    double limit = usual * SEGMENT_RATIO, sum = 0;
    boolean any = false;
    for (int bin = 0; bin < BINS; bin++) {
      float here = shapes[offset + bin];
      boolean out = here > usual && (here > limit || whole[bin] > frameLimit);
      shapes[offset + bin] = out ? here : usual;
      sum += shapes[offset + bin];
      any |= out;
    }
    for (int bin = 0; bin < BINS; bin++) {
      shapes[offset + bin] *= (float) (BINS / sum);
    }
    return any && usual > 0;
  }

  /** Over the bins of the band, since outside it a filter may have left nothing. */
  private float median(float[] powers, int offset) {
    System.arraycopy(powers, offset + 1, sorted, 0, HALF);
    System.arraycopy(powers, offset + BINS - HALF, sorted, HALF, HALF);
    Arrays.sort(sorted, 0, 2 * HALF);
    return sorted[HALF];
  }
}
