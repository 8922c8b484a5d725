package io.coopsdr.phy.detect;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The row operation of {@link ComplexMatrix} on the Vector API. */
final class VectorRows {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private VectorRows() {}

  static void addScaled(
      double[] re,
      double[] im,
      int to,
      double factorRe,
      double factorIm,
      double[] sourceRe,
      double[] sourceIm,
      int from,
      int count) {
    DoubleVector a = DoubleVector.broadcast(SPECIES, factorRe);
    DoubleVector b = DoubleVector.broadcast(SPECIES, factorIm);
    DoubleVector minusB = DoubleVector.broadcast(SPECIES, -factorIm);
    for (int n = 0; n < count; n += SPECIES.length()) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, sourceRe, from + n);
      DoubleVector y = DoubleVector.fromArray(SPECIES, sourceIm, from + n);
      x.fma(a, y.fma(minusB, DoubleVector.fromArray(SPECIES, re, to + n))).intoArray(re, to + n);
      y.fma(a, x.fma(b, DoubleVector.fromArray(SPECIES, im, to + n))).intoArray(im, to + n);
    }
  }
}
