package io.coopsdr.phy.air.internal.track;

/** Interpolation between three neighbours of a sampled curve. */
final class Parabola {
  private Parabola() {}

  /** How far from its middle a curve of 2 · half + 1 values peaks. */
  static double peak(double[] curve, int half) {
    int index = half;
    for (int k = 1; k < 2 * half; k++) {
      index = curve[k] > curve[index] ? k : index;
    }
    double before = curve[index - 1], after = curve[index + 1];
    double curvature = before - 2 * curve[index] + after;
    double between = curvature < 0 ? (before - after) / (2 * curvature) : 0;
    return index - half + Math.max(-1, Math.min(1, between));
  }

  /** The curve at a fractional index, at least half a step inside it. */
  static double value(double[] curve, double position) {
    int index = Math.max(1, (int) (position + 0.5));
    double t = position - index, before = curve[index - 1], after = curve[index + 1];
    return curve[index] + t * (after - before + t * (before - 2 * curve[index] + after)) / 2;
  }
}
