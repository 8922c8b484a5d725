package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.internal.frame.Training.CHIRP_EDGE;

import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks for each relay's chirp in 16 windows of one period at a time, by circular correlation. A
 * carrier offset moves a chirp's peak but does not remove it, so one correlation covers all
 * offsets. Each window is normalised by its own power, which fixes the false-alarm rate.
 */
final class ChirpSearch {
  static final int WINDOWS = 16;

  /** Five periods always cover four whole windows. */
  static final int SUMMED = 4;

  /** The windows in which a peak may start; one more is needed to see that it has topped out. */
  static final int START_WINDOWS = WINDOWS - SUMMED;

  /** How far the search moves on at a time. */
  static final int STEP_SAMPLES = START_WINDOWS * CHIRP_PERIOD;

  static final int SIZE = CHIRP_PERIOD * WINDOWS;

  /**
   * Where a chirp seems to be.
   *
   * @param sample a period begins here, but for the shift that the offset causes
   * @param binFraction the carrier offset modulo one bin, from -1/2 to 1/2
   * @param strength the sum of four powers, each with mean 1 on noise
   */
  record Peak(int relayId, long sample, double binFraction, double strength) {}

  private final Fft fft = new Fft(CHIRP_PERIOD);
  private final IqBuffer[] chirps;
  private final IqBuffer spectra = new IqBuffer(SIZE);
  private final IqBuffer correlation = new IqBuffer(SIZE);
  private final float[] power = new float[SIZE + SUMMED];
  private final float[] weight = new float[WINDOWS + SUMMED];
  private final float[] sums = new float[WINDOWS];
  private long position;

  ChirpSearch(int relays) {
    chirps = new IqBuffer[relays];
    for (int r = 0; r < relays; r++) {
      IqBuffer spectrum = Training.of(r + 1).chirpSpectrum;
      chirps[r] = new IqBuffer(SIZE);
      for (int n = 0; n < SIZE; n++) {
        chirps[r].i()[n] = spectrum.i()[n / WINDOWS];
        chirps[r].q()[n] = spectrum.q()[n / WINDOWS];
      }
    }
  }

  /** Takes in the windows that start at a sample. */
  void load(Residual stream, long from) {
    position = from;
    stream.copyToLanes(from, CHIRP_PERIOD, WINDOWS, spectra);
    fft.forward(spectra, WINDOWS);
    Arrays.fill(sums, 0);
    WindowSums.addEnergies(spectra, 1, CHIRP_EDGE + 1, sums);
    WindowSums.addEnergies(spectra, CHIRP_PERIOD - CHIRP_EDGE, CHIRP_PERIOD, sums);
    for (int w = 0; w < WINDOWS; w++) {
      weight[w] = sums[w] > 1e-30f ? 1 / sums[w] : 0;
    }
  }

  /** A relay's strongest peak above the threshold that starts in the first windows, if any. */
  @Nullable Peak find(int relayId, int startWindows, float threshold) {
    Samples.multiplyConjugate(spectra, 0, chirps[relayId - 1], 0, correlation, 0, SIZE);
    fft.inverse(correlation, WINDOWS);
    Samples.magnitudeSquared(correlation, 0, power, 0, SIZE);
    int bestAt = WindowSums.highestPlace(power, weight, startWindows, threshold, sums);
    if (bestAt < 0 || bestAt % WINDOWS == startWindows) {
      return null;
    }
    return peakAt(relayId, bestAt);
  }

  /**
   * Adds the latest {@link #find}'s powers, which have mean 1 on noise. That of delay d in window w
   * is at d * WINDOWS + w.
   */
  void addPowersTo(float[] sums) {
    for (int row = 0; row < SIZE; row += WINDOWS) {
      for (int w = 0; w < WINDOWS; w++) {
        sums[row + w] += power[row + w] * weight[w];
      }
    }
  }

  /** The peak that the latest {@link #find} would have made of such a place. */
  Peak peakAt(int relayId, int place) {
    long sample = position + (long) (place % WINDOWS) * CHIRP_PERIOD + place / WINDOWS;
    return new Peak(
        relayId, sample, turnPerWindow(place), WindowSums.sumFrom(power, weight, place));
  }

  /** The peak's phase advance from one window to the next, in cycles. */
  private double turnPerWindow(int start) {
    float[] i = correlation.i(), q = correlation.q();
    double re = 0, im = 0;
    for (int n = start; n < start + SUMMED - 1; n++) {
      double trust = Math.sqrt((double) weight[n % WINDOWS] * weight[n % WINDOWS + 1]);
      re += trust * ((double) i[n + 1] * i[n] + (double) q[n + 1] * q[n]);
      im += trust * ((double) q[n + 1] * i[n] - (double) i[n + 1] * q[n]);
    }
    return Math.atan2(im, re) / (2 * Math.PI);
  }
}
