package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.USED;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import org.hipparchus.util.MathArrays;

/**
 * Orthonormal polynomials over the used carriers. Once its mean delay is taken out, a short channel
 * lies in the first few terms, while white noise spreads evenly over all 52.
 */
final class Polynomials {
  static final int TERMS = USED.length;

  /** By degree, then by place among the used carriers. */
  static final float[][] BASIS = orthonormalPolynomials();

  /** The same as spectra, one after another, in the form that the vector kernels take. */
  private static final IqBuffer BY_DEGREE = new IqBuffer(TERMS * SIZE);

  private static final IqBuffer BY_CARRIER = new IqBuffer(SIZE * SIZE);

  static {
    for (int degree = 0; degree < TERMS; degree++) {
      for (int n = 0; n < TERMS; n++) {
        BY_DEGREE.i()[degree * SIZE + USED[n]] = BASIS[degree][n];
        BY_CARRIER.i()[USED[n] * SIZE + degree] = BASIS[degree][n];
      }
    }
  }

  private Polynomials() {}

  /** Writes the terms of a spectrum, and zeros after them up to 64. */
  static void analyse(IqBuffer spectrum, IqBuffer terms) {
    terms.clear(0, SIZE);
    for (int c : USED) {
      Samples.addScaled(BY_CARRIER, c * SIZE, spectrum.i()[c], spectrum.q()[c], terms, 0, SIZE);
    }
  }

  /** Writes the spectrum that has these terms. */
  static void synthesise(IqBuffer terms, IqBuffer spectrum) {
    spectrum.clear(0, SIZE);
    for (int term = 0; term < TERMS; term++) {
      float i = terms.i()[term], q = terms.q()[term];
      if (i != 0 || q != 0) {
        Samples.addScaled(BY_DEGREE, term * SIZE, i, q, spectrum, 0, SIZE);
      }
    }
  }

  /** Each row is k times the row before, made orthonormal to all earlier rows (Arnoldi). */
  private static float[][] orthonormalPolynomials() {
    double[][] rows = new double[TERMS][TERMS];
    float[][] basis = new float[TERMS][TERMS];
    for (int degree = 0; degree < TERMS; degree++) {
      double[] row = rows[degree];
      for (int n = 0; n < TERMS; n++) {
        row[n] = degree == 0 ? 1 : rows[degree - 1][n] * (USED[n] - Carriers.CENTRE);
      }
      for (int earlier = 0; earlier < degree; earlier++) {
        double overlap = MathArrays.linearCombination(row, rows[earlier]);
        for (int n = 0; n < TERMS; n++) {
          row[n] -= overlap * rows[earlier][n];
        }
      }
      double norm = MathArrays.safeNorm(row);
      for (int n = 0; n < TERMS; n++) {
        row[n] /= norm;
        basis[degree][n] = (float) row[n];
      }
    }
    return basis;
  }
}
