package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link FftPass}: it does the first {@code end} floats of every run. */
final class VectorFft {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  private VectorFft() {}

  static void pass(
      int radix,
      int groups,
      float[] twiddles,
      float[] xi,
      float[] xq,
      float[] yi,
      float[] yq,
      int run,
      int end) {
    switch (radix) {
      case 2 -> radix2(twiddles, groups, xi, xq, yi, yq, run, end);
      case 3 -> radix3(twiddles, groups, xi, xq, yi, yq, run, end);
      case 4 -> radix4(twiddles, groups, xi, xq, yi, yq, run, end);
      default -> radix5(twiddles, groups, xi, xq, yi, yq, run, end);
    }
  }

  private static void radix2(
      float[] twiddles,
      int groups,
      float[] xi,
      float[] xq,
      float[] yi,
      float[] yq,
      int run,
      int end) {
    int step = groups * run;
    for (int p = 0; p < groups; p++) {
      int from = p * run, to = 2 * from, w = 4 * p;
      float c1 = twiddles[w + 2], s1 = twiddles[w + 3];
      for (int t = 0; t < end; t += LANES) {
        FloatVector ai = fromArray(F, xi, from + t), aq = fromArray(F, xq, from + t);
        FloatVector bi = fromArray(F, xi, from + t + step), bq = fromArray(F, xq, from + t + step);
        ai.add(bi).intoArray(yi, to + t);
        aq.add(bq).intoArray(yq, to + t);
        FloatVector y1i = ai.sub(bi), y1q = aq.sub(bq);
        y1i.mul(c1).sub(y1q.mul(s1)).intoArray(yi, to + t + run);
        y1i.mul(s1).add(y1q.mul(c1)).intoArray(yq, to + t + run);
      }
    }
  }

  private static void radix3(
      float[] twiddles,
      int groups,
      float[] xi,
      float[] xq,
      float[] yi,
      float[] yq,
      int run,
      int end) {
    int step = groups * run;
    for (int p = 0; p < groups; p++) {
      int from = p * run, to = 3 * from, w = 6 * p;
      float c1 = twiddles[w + 2], s1 = twiddles[w + 3];
      float c2 = twiddles[w + 4], s2 = twiddles[w + 5];
      for (int t = 0; t < end; t += LANES) {
        FloatVector ai = fromArray(F, xi, from + t), aq = fromArray(F, xq, from + t);
        FloatVector bi = fromArray(F, xi, from + t + step), bq = fromArray(F, xq, from + t + step);
        FloatVector ci = fromArray(F, xi, from + t + 2 * step),
            cq = fromArray(F, xq, from + t + 2 * step);
        FloatVector si = bi.add(ci), sq = bq.add(cq);
        FloatVector di = bi.sub(ci).mul(FftPass.SIN_60), dq = bq.sub(cq).mul(FftPass.SIN_60);
        FloatVector mi = ai.sub(si.mul(0.5f)), mq = aq.sub(sq.mul(0.5f));
        ai.add(si).intoArray(yi, to + t);
        aq.add(sq).intoArray(yq, to + t);
        FloatVector y1i = mi.add(dq), y1q = mq.sub(di);
        y1i.mul(c1).sub(y1q.mul(s1)).intoArray(yi, to + t + run);
        y1i.mul(s1).add(y1q.mul(c1)).intoArray(yq, to + t + run);
        FloatVector y2i = mi.sub(dq), y2q = mq.add(di);
        y2i.mul(c2).sub(y2q.mul(s2)).intoArray(yi, to + t + 2 * run);
        y2i.mul(s2).add(y2q.mul(c2)).intoArray(yq, to + t + 2 * run);
      }
    }
  }

  private static void radix4(
      float[] twiddles,
      int groups,
      float[] xi,
      float[] xq,
      float[] yi,
      float[] yq,
      int run,
      int end) {
    int step = groups * run;
    for (int p = 0; p < groups; p++) {
      int from = p * run, to = 4 * from, w = 8 * p;
      float c1 = twiddles[w + 2], s1 = twiddles[w + 3];
      float c2 = twiddles[w + 4], s2 = twiddles[w + 5];
      float c3 = twiddles[w + 6], s3 = twiddles[w + 7];
      for (int t = 0; t < end; t += LANES) {
        FloatVector ai = fromArray(F, xi, from + t), aq = fromArray(F, xq, from + t);
        FloatVector bi = fromArray(F, xi, from + t + step), bq = fromArray(F, xq, from + t + step);
        FloatVector ci = fromArray(F, xi, from + t + 2 * step),
            cq = fromArray(F, xq, from + t + 2 * step);
        FloatVector di = fromArray(F, xi, from + t + 3 * step),
            dq = fromArray(F, xq, from + t + 3 * step);
        FloatVector s0i = ai.add(ci), s0q = aq.add(cq), d0i = ai.sub(ci), d0q = aq.sub(cq);
        FloatVector s1i = bi.add(di), s1q = bq.add(dq), d1i = bi.sub(di), d1q = bq.sub(dq);
        s0i.add(s1i).intoArray(yi, to + t);
        s0q.add(s1q).intoArray(yq, to + t);
        FloatVector y1i = d0i.add(d1q), y1q = d0q.sub(d1i);
        y1i.mul(c1).sub(y1q.mul(s1)).intoArray(yi, to + t + run);
        y1i.mul(s1).add(y1q.mul(c1)).intoArray(yq, to + t + run);
        FloatVector y2i = s0i.sub(s1i), y2q = s0q.sub(s1q);
        y2i.mul(c2).sub(y2q.mul(s2)).intoArray(yi, to + t + 2 * run);
        y2i.mul(s2).add(y2q.mul(c2)).intoArray(yq, to + t + 2 * run);
        FloatVector y3i = d0i.sub(d1q), y3q = d0q.add(d1i);
        y3i.mul(c3).sub(y3q.mul(s3)).intoArray(yi, to + t + 3 * run);
        y3i.mul(s3).add(y3q.mul(c3)).intoArray(yq, to + t + 3 * run);
      }
    }
  }

  private static void radix5(
      float[] twiddles,
      int groups,
      float[] xi,
      float[] xq,
      float[] yi,
      float[] yq,
      int run,
      int end) {
    int step = groups * run;
    for (int p = 0; p < groups; p++) {
      int from = p * run, to = 5 * from, w = 10 * p;
      float c1 = twiddles[w + 2], s1 = twiddles[w + 3];
      float c2 = twiddles[w + 4], s2 = twiddles[w + 5];
      float c3 = twiddles[w + 6], s3 = twiddles[w + 7];
      float c4 = twiddles[w + 8], s4 = twiddles[w + 9];
      for (int t = 0; t < end; t += LANES) {
        FloatVector ai = fromArray(F, xi, from + t), aq = fromArray(F, xq, from + t);
        FloatVector bi = fromArray(F, xi, from + t + step), bq = fromArray(F, xq, from + t + step);
        FloatVector ci = fromArray(F, xi, from + t + 2 * step),
            cq = fromArray(F, xq, from + t + 2 * step);
        FloatVector di = fromArray(F, xi, from + t + 3 * step),
            dq = fromArray(F, xq, from + t + 3 * step);
        FloatVector ei = fromArray(F, xi, from + t + 4 * step),
            eq = fromArray(F, xq, from + t + 4 * step);
        FloatVector s1i = bi.add(ei), s1q = bq.add(eq), d1i = bi.sub(ei), d1q = bq.sub(eq);
        FloatVector s2i = ci.add(di), s2q = cq.add(dq), d2i = ci.sub(di), d2q = cq.sub(dq);
        FloatVector m1i = ai.add(s1i.mul(FftPass.COS_72)).add(s2i.mul(FftPass.COS_144));
        FloatVector m2i = ai.add(s1i.mul(FftPass.COS_144)).add(s2i.mul(FftPass.COS_72));
        FloatVector n1i = d1i.mul(FftPass.SIN_72).add(d2i.mul(FftPass.SIN_144));
        FloatVector n2i = d1i.mul(FftPass.SIN_144).sub(d2i.mul(FftPass.SIN_72));
        FloatVector m1q = aq.add(s1q.mul(FftPass.COS_72)).add(s2q.mul(FftPass.COS_144));
        FloatVector m2q = aq.add(s1q.mul(FftPass.COS_144)).add(s2q.mul(FftPass.COS_72));
        FloatVector n1q = d1q.mul(FftPass.SIN_72).add(d2q.mul(FftPass.SIN_144));
        FloatVector n2q = d1q.mul(FftPass.SIN_144).sub(d2q.mul(FftPass.SIN_72));
        ai.add(s1i).add(s2i).intoArray(yi, to + t);
        aq.add(s1q).add(s2q).intoArray(yq, to + t);
        FloatVector y1i = m1i.add(n1q), y1q = m1q.sub(n1i);
        y1i.mul(c1).sub(y1q.mul(s1)).intoArray(yi, to + t + run);
        y1i.mul(s1).add(y1q.mul(c1)).intoArray(yq, to + t + run);
        FloatVector y2i = m2i.add(n2q), y2q = m2q.sub(n2i);
        y2i.mul(c2).sub(y2q.mul(s2)).intoArray(yi, to + t + 2 * run);
        y2i.mul(s2).add(y2q.mul(c2)).intoArray(yq, to + t + 2 * run);
        FloatVector y3i = m2i.sub(n2q), y3q = m2q.add(n2i);
        y3i.mul(c3).sub(y3q.mul(s3)).intoArray(yi, to + t + 3 * run);
        y3i.mul(s3).add(y3q.mul(c3)).intoArray(yq, to + t + 3 * run);
        FloatVector y4i = m1i.sub(n1q), y4q = m1q.add(n1i);
        y4i.mul(c4).sub(y4q.mul(s4)).intoArray(yi, to + t + 4 * run);
        y4i.mul(s4).add(y4q.mul(c4)).intoArray(yq, to + t + 4 * run);
      }
    }
  }
}
