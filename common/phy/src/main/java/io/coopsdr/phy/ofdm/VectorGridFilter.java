package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** One row of a {@link GridFilter} for one vector of symbols. */
final class VectorGridFilter {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

  private VectorGridFilter() {}

  static void addRow(
      IqBuffer weights,
      int first,
      int[] bins,
      IqBuffer in,
      IqBuffer phases,
      int symbol,
      IqBuffer out,
      int to) {
    float[] wi = weights.i(), wq = weights.q(), xi = in.i(), xq = in.q();
    FloatVector ii = FloatVector.zero(SPECIES), qq = ii, iq = ii, qi = ii;
    for (int column = 0; column < bins.length; column++) {
      int from = bins[column] * Segment.SYMBOLS + symbol;
      FloatVector x = FloatVector.fromArray(SPECIES, xi, from);
      FloatVector y = FloatVector.fromArray(SPECIES, xq, from);
      FloatVector a = FloatVector.broadcast(SPECIES, wi[first + column]);
      FloatVector b = FloatVector.broadcast(SPECIES, wq[first + column]);
      ii = x.fma(a, ii);
      qq = y.fma(b, qq);
      iq = x.fma(b, iq);
      qi = y.fma(a, qi);
    }
    FloatVector re = ii.sub(qq);
    FloatVector im = iq.add(qi);
    FloatVector cos = FloatVector.fromArray(SPECIES, phases.i(), symbol);
    FloatVector sin = FloatVector.fromArray(SPECIES, phases.q(), symbol);
    re.fma(cos, FloatVector.fromArray(SPECIES, out.i(), to))
        .sub(im.mul(sin))
        .intoArray(out.i(), to);
    re.fma(sin, im.fma(cos, FloatVector.fromArray(SPECIES, out.q(), to))).intoArray(out.q(), to);
  }
}
