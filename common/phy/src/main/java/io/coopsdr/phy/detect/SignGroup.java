package io.coopsdr.phy.detect;

import java.util.List;

/**
 * Signs that are searched together, and how to work out their coefficients c[a,b], for a ≤ b, from
 * the evidence. The coefficients come in the order of {@link BlockEvidence#pair}, each as a list of
 * terms closed by {@link #END}. Term t adds {@code re[t] · I + im[t] · Q} of the run at {@code
 * offsets[t]}.
 */
final class SignGroup {
  /** Smaller groups are filled up with a spare sign on which nothing depends. */
  static final int MIN_SIGNS = 3;

  static final int END = -1;

  record Term(int offset, double re, double im) {}

  final int[] signs;
  final int[] offsets;
  final float[] re;
  final float[] im;
  final CoefficientQuads quads;

  SignGroup(int[] signs, List<Term> terms) {
    this.signs = signs;
    quads = new CoefficientQuads(terms);
    offsets = terms.stream().mapToInt(Term::offset).toArray();
    re = new float[offsets.length];
    im = new float[offsets.length];
    for (int t = 0; t < offsets.length; t++) {
      re[t] = (float) terms.get(t).re();
      im[t] = (float) terms.get(t).im();
    }
  }
}
