package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.SIZE;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.SUMMED;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.WINDOWS;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The chirp search's sums down the rows of a batch, which has a lane for each window. */
final class WindowSums {
  private WindowSums() {}

  /** Adds to each window's sum its energy in the rows from {@code first} up to {@code end}. */
  static void addEnergies(IqBuffer rows, int first, int end, float[] sums) {
    if (Simd.ENABLED) {
      Vectors.addEnergies(rows.i(), rows.q(), first, end, sums);
    } else {
      addEnergiesPlain(rows.i(), rows.q(), first, end, sums);
    }
  }

  /**
   * Where {@link ChirpSearch#SUMMED} weighted powers in a row sum to most, from a window up to
   * {@code lastWindow}; or -1 if that is under the threshold. Powers and weights are not negative,
   * and are padded for the last windows to read.
   */
  static int highestPlace(
      float[] power, float[] weight, int lastWindow, float threshold, float[] scratch) {
    peaks(power, weight, scratch);
    int window = 0;
    for (int w = 1; w <= lastWindow; w++) {
      window = scratch[w] > scratch[window] ? w : window;
    }
    int place = -1;
    float best = threshold;
    for (int n = window; n < SIZE && scratch[window] > threshold; n += WINDOWS) {
      float sum = sumFrom(power, weight, n);
      if (sum > best) {
        best = sum;
        place = n;
      }
    }
    return place;
  }

  static float sumFrom(float[] power, float[] weight, int place) {
    float sum = 0;
    for (int k = 0; k < SUMMED; k++) {
      sum += power[place + k] * weight[place % WINDOWS + k];
    }
    return sum;
  }

  /** Writes each window's greatest {@link #sumFrom}. */
  static void peaks(float[] power, float[] weight, float[] peaks) {
    if (Simd.ENABLED) {
      Vectors.peaks(power, weight, peaks);
    } else {
      peaksPlain(power, weight, peaks);
    }
  }

  static void addEnergiesPlain(float[] i, float[] q, int first, int end, float[] sums) {
    for (int n = first * WINDOWS; n < end * WINDOWS; n++) {
      sums[n % WINDOWS] += i[n] * i[n] + q[n] * q[n];
    }
  }

  static void peaksPlain(float[] power, float[] weight, float[] peaks) {
    for (int w = 0; w < WINDOWS; w++) {
      float peak = 0;
      for (int n = w; n < SIZE; n += WINDOWS) {
        float sum = sumFrom(power, weight, n);
        peak = sum > peak ? sum : peak;
      }
      peaks[w] = peak;
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

    static void addEnergies(float[] i, float[] q, int first, int end, float[] sums) {
      for (int w = 0; w < WINDOWS; w += F.length()) {
        FloatVector sum = fromArray(F, sums, w);
        for (int row = first; row < end; row++) {
          FloatVector re = fromArray(F, i, row * WINDOWS + w),
              im = fromArray(F, q, row * WINDOWS + w);
          sum = re.mul(re).add(im.mul(im)).add(sum);
        }
        sum.intoArray(sums, w);
      }
    }

    static void peaks(float[] power, float[] weight, float[] peaks) {
      for (int w = 0; w < WINDOWS; w += F.length()) {
        FloatVector w0 = fromArray(F, weight, w), w1 = fromArray(F, weight, w + 1);
        FloatVector w2 = fromArray(F, weight, w + 2), w3 = fromArray(F, weight, w + 3);
        // Floats that are not negative order as their bits do.
        IntVector peak = IntVector.zero(IntVector.SPECIES_PREFERRED);
        for (int n = w; n < SIZE; n += WINDOWS) {
          FloatVector sum = fromArray(F, power, n).mul(w0).add(fromArray(F, power, n + 1).mul(w1));
          sum = sum.add(fromArray(F, power, n + 2).mul(w2)).add(fromArray(F, power, n + 3).mul(w3));
          peak = peak.max(sum.reinterpretAsInts());
        }
        peak.reinterpretAsFloats().intoArray(peaks, w);
      }
    }
  }
}
