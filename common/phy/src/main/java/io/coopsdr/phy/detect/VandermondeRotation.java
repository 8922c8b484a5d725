package io.coopsdr.phy.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Θ[k, i] = θk^i / √K with θk = exp(j(ψ + 2πk)/K), which is unitary for any angle ψ.
 *
 * <p>For K a power of two, ψ = π/2 is optimal on square constellations. For other K that angle
 * loses diversity, so ψ is searched for the largest product distance, the least Π|ΘΔ| over symbol
 * differences Δ. The candidates are rational numbers of radians. Then θk is transcendental and the
 * root of no integer polynomial, so diversity is full even where Δ cannot be listed in full.
 */
final class VandermondeRotation {
  private static final double ANGLE_STEP = 0.01;
  private static final double MAX_DIFFERENCES = 600_000;

  private record Key(int size, Constellation constellation) {}

  private static final Map<Key, Double> SEARCHED_ANGLES = new ConcurrentHashMap<>();

  private final int size;
  private final List<int[]> steps = new ArrayList<>();
  private final int maxWeight;

  /** Row d holds ΘΔ for the first d nonzero entries of Δ. */
  private final ComplexMatrix partial;

  private VandermondeRotation(int size, Constellation constellation) {
    this.size = size;
    int reach = constellation.levels() - 1;
    int imaginaryReach = constellation.axes() == 2 ? reach : 0;
    for (int re = -reach; re <= reach; re++) {
      for (int im = -imaginaryReach; im <= imaginaryReach; im++) {
        if (re != 0 || im != 0) {
          steps.add(new int[] {re, im});
        }
      }
    }
    steps.sort(Comparator.comparingInt(step -> step[0] * step[0] + step[1] * step[1]));
    int weight = 1;
    double ofWeight = (double) size * steps.size();
    double total = ofWeight;
    while (weight < size) {
      ofWeight *= (double) steps.size() * (size - weight) / (weight + 1);
      total += ofWeight;
      if (total > MAX_DIFFERENCES && weight >= 2) {
        break;
      }
      weight++;
    }
    maxWeight = weight;
    partial = new ComplexMatrix(maxWeight + 1, size);
  }

  static ComplexMatrix of(int size, Constellation constellation) {
    double angle =
        Integer.bitCount(size) == 1
            ? Math.PI / 2
            : SEARCHED_ANGLES.computeIfAbsent(
                new Key(size, constellation),
                key -> new VandermondeRotation(size, constellation).bestAngle());
    return matrix(size, angle, 1 / Math.sqrt(size));
  }

  private static ComplexMatrix matrix(int size, double angle, double scale) {
    ComplexMatrix matrix = new ComplexMatrix(size, size);
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size; i++) {
        double phase = i * (angle + 2 * Math.PI * k) / size;
        matrix.set(k, i, scale * Math.cos(phase), scale * Math.sin(phase));
      }
    }
    return matrix;
  }

  private double bestAngle() {
    double bestAngle = ANGLE_STEP;
    double best = 0;
    // Coarse to fine, so that a good angle is known early and cuts the other searches short.
    for (int spacing = 256; spacing >= 1; spacing /= 2) {
      for (int n = spacing; n * ANGLE_STEP < Math.PI; n += 2 * spacing) {
        // Conjugating Θ changes no distance, so its adjoint's rows serve as its columns.
        double distance = leastProduct(matrix(size, n * ANGLE_STEP, 1).adjoint(), 0, 0, best);
        if (distance > best * (1 + 1e-9)) {
          best = distance;
          bestAngle = n * ANGLE_STEP;
        }
      }
    }
    return bestAngle;
  }

  /** The least squared product over Δ that go on from {@code first}, or any one up to the bar. */
  private double leastProduct(ComplexMatrix columns, int weight, int first, double bar) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = size - 1; i >= first && least > bar; i--) {
      for (int[] step : steps) {
        if (weight == 0 && (step[0] <= 0 || step[1] < 0)) {
          continue; // Δ, jΔ, −Δ and −jΔ have one product
        }
        double product = 1;
        for (int k = 0; k < size; k++) {
          double re =
              partial.re(weight, k) + step[0] * columns.re(i, k) - step[1] * columns.im(i, k);
          double im =
              partial.im(weight, k) + step[0] * columns.im(i, k) + step[1] * columns.re(i, k);
          partial.set(weight + 1, k, re, im);
          product *= re * re + im * im;
        }
        least = Math.min(least, product);
        if (weight + 1 < maxWeight && least > bar) {
          least = Math.min(least, leastProduct(columns, weight + 1, i + 1, bar));
        }
      }
    }
    return least;
  }
}
