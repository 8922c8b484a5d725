package io.coopsdr.phy.detect;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.coopsdr.phy.dsp.IqBuffer;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twins of {@link LinearEstimate}'s loops, with a block in each lane. */
final class VectorLinearEstimate {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  private VectorLinearEstimate() {}

  static void solve(
      IqBuffer evidence, LinearEstimate.Couple at, IqBuffer out, float[] errors, int blocks) {
    float[] i = evidence.i(), q = evidence.q(), xi = out.i(), xq = out.q();
    int u = at.u(), v = at.v();
    for (int n = 0; n < blocks; n += LANES) {
      FloatVector uu = fromArray(F, i, at.uu() + n).add(1f),
          vv = fromArray(F, i, at.vv() + n).add(1f);
      FloatVector re = fromArray(F, i, at.uv() + n), im = fromArray(F, q, at.uv() + n);
      FloatVector trace = uu.add(vv);
      FloatVector inverse =
          broadcast(F, 1f).div(uu.mul(vv).sub(re.fma(re, im.mul(im))).max(trace.sub(1f)));
      FloatVector ui = fromArray(F, i, u + n).mul(inverse),
          uq = fromArray(F, q, u + n).mul(inverse);
      FloatVector vi = fromArray(F, i, v + n).mul(inverse),
          vq = fromArray(F, q, v + n).mul(inverse);
      vv.fma(ui, im.mul(vq)).sub(re.mul(vi)).intoArray(xi, u + n);
      vv.mul(uq).sub(re.fma(vq, im.mul(vi))).intoArray(xq, u + n);
      uu.mul(vi).sub(re.fma(ui, im.mul(uq))).intoArray(xi, v + n);
      uu.fma(vq, im.mul(ui)).sub(re.mul(uq)).intoArray(xq, v + n);
      trace.fma(inverse, fromArray(F, errors, n)).intoArray(errors, n);
    }
  }

  static void rotate(
      IqBuffer weights,
      int firstWeight,
      IqBuffer entries,
      float[] errors,
      float[] llrs,
      int to,
      int blocks) {
    float[] wi = weights.i(), wq = weights.q(), xi = entries.i(), xq = entries.q();
    int stride = errors.length;
    for (int n = 0; n < blocks; n += LANES) {
      FloatVector ii = FloatVector.zero(F), iq = ii, qi = ii, qq = ii;
      for (int at = n, w = firstWeight; at < xi.length; at += stride, w++) {
        FloatVector re = fromArray(F, xi, at), im = fromArray(F, xq, at);
        FloatVector a = broadcast(F, wi[w]), b = broadcast(F, wq[w]);
        ii = re.fma(a, ii);
        iq = im.fma(a, iq);
        qi = re.fma(b, qi);
        qq = im.fma(b, qq);
      }
      FloatVector precision = broadcast(F, 1f).div(fromArray(F, errors, n));
      ii.sub(qq).mul(precision).intoArray(llrs, to + n);
      iq.add(qi).mul(precision).intoArray(llrs, to + stride + n);
    }
  }
}
