package io.coopsdr.phy.detect;

import io.coopsdr.phy.detect.SignGroup.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * A block's cost in the real variables a of x = Ba: ½·aᵀCa + cᵀa. Each entry of C and c is a fixed
 * weighted sum of runs of the evidence, and this class lists the terms, in use or not.
 */
final class CostTerms {
  static final double NEGLIGIBLE = 1e-9;

  private final ComplexMatrix generator;
  private final BlockEvidence evidence;

  CostTerms(ComplexMatrix generator, BlockEvidence evidence) {
    this.generator = generator;
    this.evidence = evidence;
  }

  /** The upper triangle of C in the order of {@link BlockEvidence#pair}, and then c. */
  List<List<Term>> all() {
    List<List<Term>> entries = new ArrayList<>();
    for (int b = 0; b < generator.columns(); b++) {
      for (int a = 0; a <= b; a++) {
        entries.add(coupling(a, b));
      }
    }
    for (int b = 0; b < generator.columns(); b++) {
      entries.add(linear(b));
    }
    return entries;
  }

  private static List<Term> significant(List<Term> terms) {
    return terms.stream().filter(term -> Math.hypot(term.re(), term.im()) > NEGLIGIBLE).toList();
  }

  /** c[b] = −2 Re(B_bᴴ z). */
  List<Term> linear(int b) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < generator.rows(); k++) {
      terms.add(
          new Term(evidence.matchedOffset(k), -2 * generator.re(k, b), -2 * generator.im(k, b)));
    }
    return significant(terms);
  }

  /** C[a,b] = 2 Re(B_aᴴ R B_b) + Re(B_aᵀ (S + Sᵀ) B_b), from the upper triangles. */
  List<Term> coupling(int a, int b) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < generator.rows(); k++) {
      for (int j = 0; j <= k; j++) {
        double re = productRe(j, a, k, b) + (j == k ? 0 : productRe(k, a, j, b));
        double im = productIm(k, a, j, b) - productIm(j, a, k, b);
        terms.add(new Term(evidence.entryOffset(BlockEvidence.pair(j, k)), 2 * re, 2 * im));
        re = plainRe(j, a, k, b) + plainRe(k, a, j, b);
        im = plainIm(j, a, k, b) + plainIm(k, a, j, b);
        terms.add(new Term(evidence.entryOffset(evidence.complementaryEntry(j, k)), re, -im));
      }
    }
    return significant(terms);
  }

  /** Re(conj(B[j,a]) · B[k,b]). */
  private double productRe(int j, int a, int k, int b) {
    return generator.re(j, a) * generator.re(k, b) + generator.im(j, a) * generator.im(k, b);
  }

  private double productIm(int j, int a, int k, int b) {
    return generator.re(j, a) * generator.im(k, b) - generator.im(j, a) * generator.re(k, b);
  }

  /** Re(B[j,a] · B[k,b]). */
  private double plainRe(int j, int a, int k, int b) {
    return generator.re(j, a) * generator.re(k, b) - generator.im(j, a) * generator.im(k, b);
  }

  private double plainIm(int j, int a, int k, int b) {
    return generator.re(j, a) * generator.im(k, b) + generator.im(j, a) * generator.re(k, b);
  }
}
