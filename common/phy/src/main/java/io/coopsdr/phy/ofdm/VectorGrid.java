package io.coopsdr.phy.ofdm;

import static jdk.incubator.vector.VectorOperators.ASHR;

import io.coopsdr.phy.dsp.IqBuffer;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Kernels on the rows of a segment's grid, whose fixed length lets their loops vanish. */
final class VectorGrid {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

  private static final int LANES = SPECIES.length();

  private static final IntVector LOWER_HALF =
      IntVector.zero(IntVector.SPECIES_PREFERRED).addIndex(1).sub(LANES / 2).lanewise(ASHR, 31);

  private VectorGrid() {}

  /** The twin of {@link Segment#addScaled} for a whole row. */
  static void addScaled(IqBuffer in, int from, float gainI, float gainQ, IqBuffer out, int to) {
    for (int n = 0; n < Segment.SYMBOLS; n += LANES) {
      addScaledVector(in, from + n, gainI, gainQ, out, to + n);
    }
  }

  static void addConstant(float value, float[] x, int offset) {
    for (int n = 0; n < Segment.SYMBOLS; n += LANES) {
      FloatVector.fromArray(SPECIES, x, offset + n).add(value).intoArray(x, offset + n);
    }
  }

  static void addScaledVector(
      IqBuffer in, int from, float gainI, float gainQ, IqBuffer out, int to) {
    FloatVector x = FloatVector.fromArray(SPECIES, in.i(), from);
    FloatVector y = FloatVector.fromArray(SPECIES, in.q(), from);
    FloatVector re = FloatVector.fromArray(SPECIES, out.i(), to);
    FloatVector im = FloatVector.fromArray(SPECIES, out.q(), to);
    x.mul(gainI).sub(y.mul(gainQ)).add(re).intoArray(out.i(), to);
    x.mul(gainQ).add(y.mul(gainI)).add(im).intoArray(out.q(), to);
  }

  /** The same for a vector's lower half; the upper half of the output gains zeros. */
  static void addScaledHalf(IqBuffer in, int from, float gainI, float gainQ, IqBuffer out, int to) {
    FloatVector x =
        FloatVector.fromArray(SPECIES, in.i(), from)
            .reinterpretAsInts()
            .and(LOWER_HALF)
            .reinterpretAsFloats();
    FloatVector y =
        FloatVector.fromArray(SPECIES, in.q(), from)
            .reinterpretAsInts()
            .and(LOWER_HALF)
            .reinterpretAsFloats();
    FloatVector re = FloatVector.fromArray(SPECIES, out.i(), to);
    FloatVector im = FloatVector.fromArray(SPECIES, out.q(), to);
    x.mul(gainI).sub(y.mul(gainQ)).add(re).intoArray(out.i(), to);
    x.mul(gainQ).add(y.mul(gainI)).add(im).intoArray(out.q(), to);
  }

  /** Zeroes the values that are NaN or beyond a limit, and returns how many it looked at. */
  static int zeroBeyond(float limit, float[] x, int offset, int count) {
    int most = Float.floatToRawIntBits(limit), n = 0;
    for (; n <= count - LANES; n += LANES) {
      // Without their signs, floats order as their bits do, with infinity and NaN on top.
      IntVector bits = FloatVector.fromArray(SPECIES, x, offset + n).reinterpretAsInts();
      IntVector keep = bits.and(Integer.MAX_VALUE).sub(most + 1).lanewise(ASHR, 31);
      bits.and(keep).reinterpretAsFloats().intoArray(x, offset + n);
    }
    return n;
  }

  /** One row of a {@link GridFilter} for one vector of symbols. */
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
