package io.coopsdr.phy.dsp;

/**
 * One Stockham decimation-in-frequency pass of radix r over transforms of length L = r m:
 *
 * <pre>y[r p + k] = e^(-j2πpk/L) Σ_j x[p + j m] e^(-j2πjk/r)</pre>
 *
 * Each element is a run of consecutive floats that belong to independent transforms.
 */
final class FftPass {
  static final float SIN_60 = (float) Math.sin(Math.PI / 3);
  static final float COS_72 = (float) Math.cos(2 * Math.PI / 5);
  static final float SIN_72 = (float) Math.sin(2 * Math.PI / 5);
  static final float COS_144 = (float) Math.cos(4 * Math.PI / 5);
  static final float SIN_144 = (float) Math.sin(4 * Math.PI / 5);

  private final int radix;
  private final int groups;

  /** e^(-j2πpk/L) as (re, im) at 2 (r p + k). */
  private final float[] twiddles;

  FftPass(int radix, int length) {
    this.radix = radix;
    groups = length / radix;
    twiddles = new float[2 * length];
    for (int n = 0; n < length; n++) {
      int p = n / radix, k = n % radix;
      double angle = -2 * Math.PI * p * k / length;
      twiddles[2 * n] = (float) StrictMath.cos(angle);
      twiddles[2 * n + 1] = (float) StrictMath.sin(angle);
    }
  }

  int radix() {
    return radix;
  }

  /**
   * If the arrays are {@code padded} by a vector, a run shorter than that is done as a whole
   * vector. Outputs are written in rising order, so each covers the waste of the one before.
   */
  void apply(float[] xi, float[] xq, float[] yi, float[] yq, int run, boolean padded) {
    int done = padded && run < Simd.FLOAT_LANES ? run : Simd.wholeVectors(run);
    if (done > 0) {
      VectorFft.pass(radix, groups, twiddles, xi, xq, yi, yq, run, done);
    }
    int step = groups * run;
    for (int p = 0; p < groups && done < run; p++) {
      for (int t = done; t < run; t++) {
        int from = p * run + t, to = radix * p * run + t, w = 2 * radix * p;
        switch (radix) {
          case 2 -> radix2(xi, xq, from, step, yi, yq, to, run, w);
          case 3 -> radix3(xi, xq, from, step, yi, yq, to, run, w);
          case 4 -> radix4(xi, xq, from, step, yi, yq, to, run, w);
          default -> radix5(xi, xq, from, step, yi, yq, to, run, w);
        }
      }
    }
  }

  private void radix2(
      float[] xi, float[] xq, int from, int step, float[] yi, float[] yq, int to, int run, int w) {
    float ai = xi[from], aq = xq[from], bi = xi[from + step], bq = xq[from + step];
    yi[to] = ai + bi;
    yq[to] = aq + bq;
    store(ai - bi, aq - bq, w + 2, yi, yq, to + run);
  }

  private void radix3(
      float[] xi, float[] xq, int from, int step, float[] yi, float[] yq, int to, int run, int w) {
    int b = from + step, c = b + step;
    float si = xi[b] + xi[c], sq = xq[b] + xq[c];
    float di = SIN_60 * (xi[b] - xi[c]), dq = SIN_60 * (xq[b] - xq[c]);
    float mi = xi[from] - 0.5f * si, mq = xq[from] - 0.5f * sq;
    yi[to] = xi[from] + si;
    yq[to] = xq[from] + sq;
    store(mi + dq, mq - di, w + 2, yi, yq, to + run);
    store(mi - dq, mq + di, w + 4, yi, yq, to + 2 * run);
  }

  private void radix4(
      float[] xi, float[] xq, int from, int step, float[] yi, float[] yq, int to, int run, int w) {
    int b = from + step, c = b + step, d = c + step;
    float s0i = xi[from] + xi[c],
        s0q = xq[from] + xq[c],
        d0i = xi[from] - xi[c],
        d0q = xq[from] - xq[c];
    float s1i = xi[b] + xi[d], s1q = xq[b] + xq[d], d1i = xi[b] - xi[d], d1q = xq[b] - xq[d];
    yi[to] = s0i + s1i;
    yq[to] = s0q + s1q;
    store(d0i + d1q, d0q - d1i, w + 2, yi, yq, to + run);
    store(s0i - s1i, s0q - s1q, w + 4, yi, yq, to + 2 * run);
    store(d0i - d1q, d0q + d1i, w + 6, yi, yq, to + 3 * run);
  }

  private void radix5(
      float[] xi, float[] xq, int from, int step, float[] yi, float[] yq, int to, int run, int w) {
    int b = from + step, c = b + step, d = c + step, e = d + step;
    float ai = xi[from], aq = xq[from];
    float s1i = xi[b] + xi[e], s1q = xq[b] + xq[e], d1i = xi[b] - xi[e], d1q = xq[b] - xq[e];
    float s2i = xi[c] + xi[d], s2q = xq[c] + xq[d], d2i = xi[c] - xi[d], d2q = xq[c] - xq[d];
    float m1i = ai + COS_72 * s1i + COS_144 * s2i, m1q = aq + COS_72 * s1q + COS_144 * s2q;
    float m2i = ai + COS_144 * s1i + COS_72 * s2i, m2q = aq + COS_144 * s1q + COS_72 * s2q;
    float n1i = SIN_72 * d1i + SIN_144 * d2i, n1q = SIN_72 * d1q + SIN_144 * d2q;
    float n2i = SIN_144 * d1i - SIN_72 * d2i, n2q = SIN_144 * d1q - SIN_72 * d2q;
    yi[to] = ai + s1i + s2i;
    yq[to] = aq + s1q + s2q;
    store(m1i + n1q, m1q - n1i, w + 2, yi, yq, to + run);
    store(m2i + n2q, m2q - n2i, w + 4, yi, yq, to + 2 * run);
    store(m2i - n2q, m2q + n2i, w + 6, yi, yq, to + 3 * run);
    store(m1i - n1q, m1q + n1i, w + 8, yi, yq, to + 4 * run);
  }

  private void store(float re, float im, int w, float[] yi, float[] yq, int to) {
    yi[to] = re * twiddles[w] - im * twiddles[w + 1];
    yq[to] = re * twiddles[w + 1] + im * twiddles[w];
  }
}
