package io.coopsdr.phy.zp;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Simd;

/**
 * Arithmetic on rows of {@link #COUNT} complex values, one for each of as many independent OFDM
 * blocks: row r of a buffer starts at {@code r * COUNT}, which is the batched layout of the FFT.
 * Recursions along a block then use whole vectors and no shuffles.
 */
final class Lanes {
  static final int COUNT = 16;

  /** How a product a·b enters a sum. */
  enum Term {
    PLUS(1, 1),
    MINUS(-1, 1),
    PLUS_CONJUGATE_A(1, -1),
    MINUS_CONJUGATE_A(-1, -1);

    final float sign;
    final float imaginarySign;

    Term(float sign, float imaginarySign) {
      this.sign = sign;
      this.imaginarySign = imaginarySign;
    }
  }

  private Lanes() {}

  static IqBuffer rows(int count) {
    return new IqBuffer(count * COUNT);
  }

  static void clear(IqBuffer x, int row, int count) {
    x.clear(row * COUNT, count * COUNT);
  }

  static void copy(IqBuffer in, int inRow, IqBuffer out, int outRow, int count) {
    in.copyTo(inRow * COUNT, out, outRow * COUNT, count * COUNT);
  }

  /** out[outRow + n] += in[inRow + n]. */
  static void add(IqBuffer in, int inRow, IqBuffer out, int outRow, int count) {
    Samples.addScaled(in, inRow * COUNT, 1, 0, out, outRow * COUNT, count * COUNT);
  }

  /** Sets one lane of a buffer's first row to exp(j2π · cycles). */
  static void setPhase(IqBuffer row, int lane, double cycles) {
    row.i()[lane] = (float) Math.cos(2 * Math.PI * cycles);
    row.q()[lane] = (float) Math.sin(2 * Math.PI * cycles);
  }

  /** out[n] = in[n] · exp(j2π · cyclesPerRow · n); the two may be one buffer. */
  static void rotate(IqBuffer in, IqBuffer out, int count, double cyclesPerRow) {
    double stepI = Math.cos(2 * Math.PI * cyclesPerRow);
    double stepQ = Math.sin(2 * Math.PI * cyclesPerRow);
    double i = 1;
    double q = 0;
    for (int n = 0; n < count; n++) {
      Samples.scale(in, n * COUNT, (float) i, (float) q, out, n * COUNT, COUNT);
      double nextI = i * stepI - q * stepQ;
      q = i * stepQ + q * stepI;
      i = nextI;
    }
  }

  /** out[outRow] gains the sum over n of the terms a[aRow + n·aStep] · b[bRow + n·bStep]. */
  static void dot(
      Term term,
      IqBuffer a,
      int aRow,
      int aStep,
      IqBuffer b,
      int bRow,
      int bStep,
      int count,
      IqBuffer out,
      int outRow) {
    if (Simd.ENABLED) {
      VectorLanes.dot(term, a, aRow, aStep, b, bRow, bStep, count, out, outRow);
    } else {
      for (int n = 0; n < count; n++) {
        plainProduct(term, a, aRow + n * aStep, b, bRow + n * bStep, out, outRow);
      }
    }
  }

  /** Two outputs of a filter: a {@link #dot}, and into {@code nextRow} that from b's next step. */
  static void twoDots(
      Term term,
      IqBuffer a,
      int aRow,
      int aStep,
      IqBuffer b,
      int bRow,
      int bStep,
      int count,
      IqBuffer out,
      int outRow,
      int nextRow) {
    if (Simd.ENABLED) {
      VectorLanes.twoDots(term, a, aRow, aStep, b, bRow, bStep, count, out, outRow, nextRow);
    } else {
      dot(term, a, aRow, aStep, b, bRow, bStep, count, out, outRow);
      dot(term, a, aRow, aStep, b, bRow + bStep, bStep, count, out, nextRow);
    }
  }

  /**
   * Three outputs of a filter that is the same in every lane and keeps one row in three: out[outRow
   * + k] = Σ_n conj(taps[tap + n - 3k]) · in[inRow + n], for k below 3 and n below {@code count}.
   */
  static void decimate(
      IqBuffer taps, int tap, IqBuffer in, int inRow, int count, IqBuffer out, int outRow) {
    if (Simd.ENABLED) {
      VectorLanes.decimate(taps, tap, in, inRow, count, out, outRow);
    } else {
      plainDecimate(taps, tap, in, inRow, count, out, outRow);
    }
  }

  static void plainDecimate(
      IqBuffer taps, int tap, IqBuffer in, int inRow, int count, IqBuffer out, int outRow) {
    clear(out, outRow, 3);
    for (int k = 0; k < 3; k++) {
      for (int n = 0; n < count; n++) {
        int at = tap + n - 3 * k;
        Samples.addScaled(
            in, (inRow + n) * COUNT, taps.i()[at], -taps.q()[at], out, (outRow + k) * COUNT, COUNT);
      }
    }
  }

  /**
   * A step of Schur's algorithm on {@code count} rows of a and b, with the reflection r: the rows
   * after those of a become a − conj(r)·b, and b becomes b − r·a.
   */
  static void reflect(IqBuffer r, IqBuffer a, int aRow, IqBuffer b, int bRow, int count) {
    if (Simd.ENABLED) {
      VectorLanes.reflect(r, a, aRow, b, bRow, count);
    } else {
      plainReflect(r, a, aRow, b, bRow, count);
    }
  }

  static void plainReflect(IqBuffer r, IqBuffer a, int aRow, IqBuffer b, int bRow, int count) {
    copy(a, aRow, a, aRow + count, count);
    for (int n = 0; n < count; n++) {
      plainProduct(Term.MINUS_CONJUGATE_A, r, 0, b, bRow + n, a, aRow + count + n);
      plainProduct(Term.MINUS, r, 0, a, aRow + n, b, bRow + n);
    }
  }

  /** out[outRow] = 1 / max(x[row], floors), where NaN counts as the floor. */
  static void invert(float[] x, int row, float[] floors, float[] out, int outRow) {
    if (Simd.ENABLED) {
      VectorLanes.invert(x, row, floors, out, outRow);
    } else {
      plainInvert(x, row, floors, out, outRow);
    }
  }

  static void plainInvert(float[] x, int row, float[] floors, float[] out, int outRow) {
    for (int lane = 0; lane < COUNT; lane++) {
      float value = x[row * COUNT + lane];
      out[outRow * COUNT + lane] = 1 / (value > floors[lane] ? value : floors[lane]);
    }
  }

  /** Zeroes the first row's values whose |re| + |im| is under a level. */
  static void flush(IqBuffer row, float level) {
    if (Simd.ENABLED) {
      VectorLanes.flush(row, level);
    } else {
      plainFlush(row, level);
    }
  }

  static void plainFlush(IqBuffer row, float level) {
    for (int lane = 0; lane < COUNT; lane++) {
      if (Math.abs(row.i()[lane]) + Math.abs(row.q()[lane]) < level) {
        row.i()[lane] = 0;
        row.q()[lane] = 0;
      }
    }
  }

  /** out[outRow + n] gains the term a[aRow] · b[bRow + n]. */
  static void products(
      Term term, IqBuffer a, int aRow, IqBuffer b, int bRow, int count, IqBuffer out, int outRow) {
    if (Simd.ENABLED) {
      VectorLanes.products(term, a, aRow, b, bRow, count, out, outRow);
    } else {
      for (int n = 0; n < count; n++) {
        plainProduct(term, a, aRow, b, bRow + n, out, outRow + n);
      }
    }
  }

  /** out[outRow] = in[inRow] · gains[gainRow], with real gains. */
  static void scale(IqBuffer in, int inRow, float[] gains, int gainRow, IqBuffer out, int outRow) {
    if (Simd.ENABLED) {
      VectorLanes.scale(in, inRow, gains, gainRow, out, outRow);
    } else {
      plainScale(in, inRow, gains, gainRow, out, outRow);
    }
  }

  static void plainProduct(
      Term term, IqBuffer a, int aRow, IqBuffer b, int bRow, IqBuffer out, int outRow) {
    for (int lane = 0; lane < COUNT; lane++) {
      float ai = term.sign * a.i()[aRow * COUNT + lane];
      float aq = term.sign * term.imaginarySign * a.q()[aRow * COUNT + lane];
      float bi = b.i()[bRow * COUNT + lane];
      float bq = b.q()[bRow * COUNT + lane];
      out.i()[outRow * COUNT + lane] += ai * bi - aq * bq;
      out.q()[outRow * COUNT + lane] += ai * bq + aq * bi;
    }
  }

  static void plainScale(
      IqBuffer in, int inRow, float[] gains, int gainRow, IqBuffer out, int outRow) {
    for (int lane = 0; lane < COUNT; lane++) {
      float gain = gains[gainRow * COUNT + lane];
      out.i()[outRow * COUNT + lane] = gain * in.i()[inRow * COUNT + lane];
      out.q()[outRow * COUNT + lane] = gain * in.q()[inRow * COUNT + lane];
    }
  }
}
