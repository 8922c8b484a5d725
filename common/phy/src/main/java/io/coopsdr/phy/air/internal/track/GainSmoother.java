package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * Complex gains that share a {@link Motion}, each measured in some of a burst's slices. A Kalman
 * filter on a gain and its slope gives the likelihood of a motion, and de Jong's backward pass
 * ("Smoothing and interpolation with the state-space model") the gains in every slice.
 */
final class GainSmoother {
  /** For each slice: the transition over the time since the slice before, and its turn. */
  private static final int STEP = 6;

  /** For each slice, what the backward pass needs: prediction, its covariances, and surprise. */
  private static final int KEPT = 7;

  /** The gains, slice by slice for one after another; measured before smoothing, smoothed after. */
  IqBuffer values = new IqBuffer(0);

  /** Their error variances; infinite where there is no measurement. */
  double[] variances = new double[0];

  private final double[] powers = new double[PathBasis.MAX_VECTORS];
  private double[] ages = new double[0];

  /** The slices that the filter stops at. */
  private int[] stops = new int[0];

  private int stopCount;
  private double[] steps = new double[0];
  private double[] kept = new double[0];
  private int slices;
  private int gains;

  /** Starts with no measurements. */
  void reset(Slices grid, int count) {
    slices = grid.count();
    gains = count;
    if (ages.length < slices) {
      ages = new double[slices];
      stops = new int[slices];
      steps = new double[slices * STEP];
      kept = new double[slices * KEPT];
    }
    values = values.atLeast(slices * gains);
    variances = variances.length < slices * gains ? new double[slices * gains] : variances;
    Arrays.fill(variances, 0, slices * gains, Double.POSITIVE_INFINITY);
    for (int slice = 0; slice < slices; slice++) {
      ages[slice] = grid.age(slice);
    }
  }

  int index(int gain, int slice) {
    return gain * slices + slice;
  }

  /** A gain's mean power, after {@link #weigh}. */
  double power(int gain) {
    return powers[gain];
  }

  /** Finds each gain's mean power from its measurements. */
  void weigh() {
    for (int gain = 0; gain < gains; gain++) {
      powers[gain] = 0;
      // The second pass weighs alike all measurements that stand clear of their noise.
      for (int pass = 0; pass < 2; pass++) {
        double sum = 0, noise = 0, weights = 0;
        for (int at = index(gain, 0); at < index(gain + 1, 0); at++) {
          if (variances[at] != Double.POSITIVE_INFINITY) {
            double i = values.i()[at],
                q = values.q()[at],
                weight = 1 / (variances[at] + powers[gain]);
            sum += weight * (i * i + q * q);
            noise += weight * variances[at];
            weights += weight;
          }
        }
        powers[gain] = Math.max(sum - noise, 0.1 * sum) / weights + Float.MIN_NORMAL;
      }
    }
  }

  /** The log-likelihood of all measurements, but for a constant. */
  double likelihood(Motion motion) {
    plan(motion, false);
    double sum = 0;
    for (int gain = 0; gain < gains; gain++) {
      sum += filter(gain);
    }
    return sum;
  }

  void smooth(Motion motion) {
    plan(motion, true);
    for (int gain = 0; gain < gains; gain++) {
      filter(gain);
      smoothBackwards(gain);
    }
  }

  /** The oscillator's state is the gain and its slope over the sway; both have unit variance. */
  private void plan(Motion motion, boolean everySlice) {
    double ringing = Math.sqrt(1 - Motion.DAMPING * Motion.DAMPING);
    double turnI = 1, turnQ = 0, stepI = 1, stepQ = 0, cos = 1, sin = 0, interval = 0;
    stopCount = 0;
    for (int slice = 0; slice < slices; slice++) {
      if (!everySlice && variances[slice] == Double.POSITIVE_INFINITY) {
        continue;
      }
      double since = stopCount == 0 ? 0 : ages[slice] - ages[stops[stopCount - 1]];
      int at = slice * STEP;
      stops[stopCount++] = slice;
      if (since != interval) {
        interval = since;
        double fade = Math.exp(-(motion.decay() + Motion.DAMPING * motion.sway()) * interval);
        cos = fade * Math.cos(ringing * motion.sway() * interval);
        sin = fade * Math.sin(ringing * motion.sway() * interval) / ringing;
        stepI = Math.cos(motion.turn() * interval);
        stepQ = Math.sin(motion.turn() * interval);
      }
      double next = turnI * stepI - turnQ * stepQ;
      turnQ = turnI * stepQ + turnQ * stepI;
      turnI = next;
      steps[at] = cos + Motion.DAMPING * sin;
      steps[at + 1] = sin;
      steps[at + 2] = -sin;
      steps[at + 3] = cos - Motion.DAMPING * sin;
      steps[at + 4] = turnI;
      steps[at + 5] = turnQ;
    }
  }

  private double filter(int gain) {
    double power = powers[gain], likelihood = 0, product = 1;
    // The state is (x, u). Its covariance is power · I − D, and a step takes D to F D Fᵀ.
    double xi = 0, xq = 0, ui = 0, uq = 0, dxx = 0, dxu = 0, duu = 0;
    for (int stop = 0; stop < stopCount; stop++) {
      int slice = stops[stop], at = index(gain, slice), step = slice * STEP, keep = slice * KEPT;
      double a = steps[step], b = steps[step + 1], c = steps[step + 2], d = steps[step + 3];
      double nextI = a * xi + b * ui, nextQ = a * xq + b * uq;
      ui = c * xi + d * ui;
      uq = c * xq + d * uq;
      xi = nextI;
      xq = nextQ;
      double upperX = a * dxx + b * dxu, upperU = a * dxu + b * duu;
      duu = c * (c * dxx + d * dxu) + d * (c * dxu + d * duu);
      dxx = a * upperX + b * upperU;
      dxu = c * upperX + d * upperU;
      double pxx = Math.max(power - dxx, 0), pxu = -dxu, inverse = 0, errorI = 0, errorQ = 0;
      kept[keep] = xi;
      kept[keep + 1] = xq;
      if (variances[at] != Double.POSITIVE_INFINITY) {
        double cos = steps[step + 4], sin = steps[step + 5], i = values.i()[at], q = values.q()[at];
        errorI = i * cos + q * sin - xi;
        errorQ = q * cos - i * sin - xq;
        inverse = 1 / (pxx + variances[at]);
        likelihood -= (errorI * errorI + errorQ * errorQ) * inverse;
        product *= variances[at] * inverse;
        if (product < 1e-100) {
          likelihood += Math.log(product);
          product = 1;
        }
        xi += pxx * inverse * errorI;
        xq += pxx * inverse * errorQ;
        ui += pxu * inverse * errorI;
        uq += pxu * inverse * errorQ;
        dxx += pxx * pxx * inverse;
        dxu += pxx * pxu * inverse;
        duu += pxu * pxu * inverse;
      }
      kept[keep + 2] = pxx;
      kept[keep + 3] = pxu;
      kept[keep + 4] = inverse;
      kept[keep + 5] = errorI;
      kept[keep + 6] = errorQ;
    }
    return likelihood + Math.log(product);
  }

  /** r is the later measurements' pull on the state, and N its variance. */
  private void smoothBackwards(int gain) {
    double rxi = 0, rxq = 0, rui = 0, ruq = 0, nxx = 0, nxu = 0, nuu = 0;
    for (int slice = slices - 1, at = index(gain, slice); slice >= 0; slice--, at--) {
      int step = slice * STEP, keep = slice * KEPT;
      double pxx = kept[keep + 2], pxu = kept[keep + 3], inverse = kept[keep + 4];
      double left = 1 - pxx * inverse, across = -pxu * inverse;
      rxi = kept[keep + 5] * inverse + left * rxi + across * rui;
      rxq = kept[keep + 6] * inverse + left * rxq + across * ruq;
      nxx = inverse + left * left * nxx + 2 * left * across * nxu + across * across * nuu;
      nxu = left * nxu + across * nuu;
      double i = kept[keep] + pxx * rxi + pxu * rui, q = kept[keep + 1] + pxx * rxq + pxu * ruq;
      values.i()[at] = (float) (i * steps[step + 4] - q * steps[step + 5]);
      values.q()[at] = (float) (i * steps[step + 5] + q * steps[step + 4]);
      variances[at] = Math.max(pxx - pxx * pxx * nxx - 2 * pxx * pxu * nxu - pxu * pxu * nuu, 0);
      double a = steps[step], b = steps[step + 1], c = steps[step + 2], d = steps[step + 3];
      double nextI = a * rxi + c * rui, nextQ = a * rxq + c * ruq;
      rui = b * rxi + d * rui;
      ruq = b * rxq + d * ruq;
      rxi = nextI;
      rxq = nextQ;
      double upperX = a * nxx + c * nxu, upperU = a * nxu + c * nuu;
      nuu = b * (b * nxx + d * nxu) + d * (b * nxu + d * nuu);
      nxx = a * upperX + c * upperU;
      nxu = b * upperX + d * upperU;
    }
  }
}
