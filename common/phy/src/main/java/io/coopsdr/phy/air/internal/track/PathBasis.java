package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.frame.Autocorrelation;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;

/**
 * The few impulse responses b of which a burst's channel is a mixture at every moment: the
 * principal components of its soundings. A steady channel has one, and one that fades has one for
 * each path, at whatever delays. With A the training's Gram matrix, bᴴAb = 1 and the b are
 * orthogonal under A; they can be made so under the data's too, and then each one's gain is
 * measured by itself.
 */
final class PathBasis {
  static final int MAX_VECTORS = 16;

  private static final int POWER_ITERATIONS = 4;
  private static final int JACOBI_SWEEPS = 3;
  private static final double RIDGE = 1e-4;

  /** The b, each {@link Taps#TAPS} long. */
  final IqBuffer vectors = new IqBuffer(MAX_VECTORS * TAPS);

  /** Each A·b. Its product with any taps is b's share in them. */
  final IqBuffer duals = new IqBuffer((MAX_VECTORS + 1) * TAPS);

  private final Taps algebra = new Taps();
  private final IqBuffer covariance = new IqBuffer(TapWindow.MAX_TAPS * TAPS);
  private final IqBuffer factor = new IqBuffer(TapWindow.MAX_TAPS * TAPS);
  private final IqBuffer throughData = new IqBuffer(MAX_VECTORS * TAPS);
  private final IqBuffer work = new IqBuffer(2 * TAPS);
  private final IqBuffer product = new IqBuffer(1);
  private final double[] dataPowers = new double[MAX_VECTORS];
  private int first;
  private int size;
  private int run;
  private int soundings;
  private int count;

  void reset(TapWindow window) {
    first = window.first();
    size = window.size();
    run = Residual.wholeVectors(size);
    soundings = 0;
    covariance.clear(0, size * TAPS);
  }

  /** Takes in A·h plus noise of covariance {@code variance} · A, with a vector's room after it. */
  void add(IqBuffer sounding, double variance) {
    float weight = (float) (1 / variance);
    for (int l = 0; l < size; l++) {
      float i = weight * sounding.i()[first + l], q = weight * sounding.q()[first + l];
      Samples.addScaled(sounding, first, i, -q, covariance, l * TAPS, run);
    }
    soundings++;
  }

  /** Keeps the strongest component, and those above the Marchenko-Pastur edge of the noise. */
  void solve(Autocorrelation training) {
    factorise(training);
    double edge = Math.pow(Math.sqrt(soundings) + Math.sqrt(size), 2);
    for (count = 0; count < Math.min(MAX_VECTORS, size); count++) {
      int at = count * TAPS, seed = 0;
      for (int l = 1; l < size; l++) {
        seed = covariance.i()[l * TAPS + l] > covariance.i()[seed * TAPS + seed] ? l : seed;
      }
      vectors.clear(at, TAPS);
      vectors.i()[at + first + seed] = 1;
      double strength = 0;
      for (int n = 0; n < POWER_ITERATIONS; n++) {
        strength = iterate(training, at);
      }
      if (!(strength > (count == 0 ? 0 : edge))) {
        break;
      }
      for (int l = 0; l < size; l++) {
        float i = duals.i()[at + first + l], q = duals.q()[at + first + l];
        Samples.addScaled(
            duals,
            at + first,
            (float) -strength * i,
            (float) strength * q,
            covariance,
            l * TAPS,
            run);
      }
      dataPowers[count] = 1;
    }
  }

  int count() {
    return count;
  }

  /** The power that the data gets through a vector, or 1 if the data's spectrum is not known. */
  double dataPower(int vector) {
    return dataPowers[vector];
  }

  /** Turns the vectors among themselves until the data passes them independently, as Jacobi did. */
  void align(Autocorrelation data) {
    throughData.clear(0, count * TAPS);
    for (int at = 0; at < count * TAPS; at += TAPS) {
      algebra.addSmeared(data, vectors, at, 1, throughData, at);
      dataPowers[at / TAPS] = realProduct(throughData, at, at);
    }
    for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
      for (int a = 0; a < count; a++) {
        for (int b = a + 1; b < count; b++) {
          separate(a, b);
        }
      }
    }
  }

  private void separate(int a, int b) {
    Samples.dot(throughData, a * TAPS, vectors, b * TAPS, TAPS, product, 0);
    double i = product.i()[0], q = product.q()[0], shared = Math.sqrt(i * i + q * q);
    // Vectors that are nearly independent stay as they are, a strong one apart from a weak one.
    if (shared > 0.1 * Math.sqrt(Math.abs(dataPowers[a] * dataPowers[b]))) {
      double angle = Math.atan2(2 * shared, dataPowers[a] - dataPowers[b]) / 2;
      float cos = (float) Math.cos(angle), sin = (float) (Math.sin(angle) / shared);
      for (IqBuffer set : List.of(vectors, duals, throughData)) {
        set.copyTo(a * TAPS, work, 0, TAPS);
        Samples.scale(set, a * TAPS, TAPS, cos);
        Samples.addScaled(set, b * TAPS, (float) (sin * i), (float) (sin * q), set, a * TAPS, TAPS);
        Samples.scale(set, b * TAPS, TAPS, cos);
        Samples.addScaled(work, 0, (float) (-sin * i), (float) (sin * q), set, b * TAPS, TAPS);
      }
      dataPowers[a] = realProduct(throughData, a * TAPS, a * TAPS);
      dataPowers[b] = realProduct(throughData, b * TAPS, b * TAPS);
    }
  }

  /** b ← A⁻¹·R·b, at unit length and clear of the earlier vectors; returns how much it grew. */
  private double iterate(Autocorrelation training, int at) {
    work.clear(0, TAPS);
    for (int l = 0; l < size; l++) {
      Samples.addScaled(
          covariance,
          l * TAPS,
          vectors.i()[at + first + l],
          vectors.q()[at + first + l],
          work,
          0,
          run);
    }
    substitute();
    work.copyTo(0, vectors, at + first, size);
    for (int earlier = 0; earlier < at; earlier += TAPS) {
      Samples.dot(vectors, at, duals, earlier, TAPS, product, 0);
      Samples.addScaled(vectors, earlier, -product.i()[0], -product.q()[0], vectors, at, TAPS);
    }
    duals.clear(at, TAPS);
    algebra.addSmeared(training, vectors, at, 1, duals, at);
    double length = Math.sqrt(realProduct(duals, at, at));
    if (length > 0) {
      Samples.scale(vectors, at, TAPS, (float) (1 / length));
      Samples.scale(duals, at, TAPS, (float) (1 / length));
    }
    return length;
  }

  private double realProduct(IqBuffer set, int offset, int vectorOffset) {
    Samples.dot(set, offset, vectors, vectorOffset, TAPS, product, 0);
    return product.i()[0];
  }

  /** A = L·Lᴴ over the window, with L stored column by column. */
  private void factorise(Autocorrelation a) {
    for (int l = 0, column = 0; l < size; l++, column += TAPS) {
      a.values.copyTo(Autocorrelation.ZERO - l, factor, column, size);
      factor.clear(column + size, run - size);
      factor.i()[column + l] += (float) RIDGE;
      for (int earlier = 0; earlier < column; earlier += TAPS) {
        Samples.addScaled(
            factor,
            earlier,
            -factor.i()[earlier + l],
            factor.q()[earlier + l],
            factor,
            column,
            run);
      }
      factor.clear(column, l);
      Samples.scale(
          factor, column, run, (float) (1 / Math.sqrt(Math.max(factor.i()[column + l], RIDGE))));
    }
  }

  /** Multiplies the start of {@link #work} by A⁻¹. */
  private void substitute() {
    for (int l = 0; l < size; l++) {
      float pivot = factor.i()[l * TAPS + l], i = work.i()[l] / pivot, q = work.q()[l] / pivot;
      Samples.addScaled(factor, l * TAPS, -i, -q, work, 0, run);
      work.i()[TAPS + l] = i;
      work.q()[TAPS + l] = q;
    }
    work.clear(0, TAPS);
    for (int l = size - 1; l >= 0; l--) {
      Samples.dot(work, 0, factor, l * TAPS, run, product, 0);
      work.i()[l] = (work.i()[TAPS + l] - product.i()[0]) / factor.i()[l * TAPS + l];
      work.q()[l] = (work.q()[TAPS + l] - product.q()[0]) / factor.i()[l * TAPS + l];
    }
  }
}
