package io.coopsdr.phy.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A block's cost written in its signs s: Σ_b s_b (c[b,b] + Σ_{a<b} c[a,b] s_a) plus a constant.
 * Each coefficient is a fixed weighted sum of runs of the evidence, and this class lists the terms.
 * Runs that are not in use are left out, and signs that nothing couples fall into separate groups,
 * such as the I and the Q signs under a real rotation.
 */
final class SignForm {
  private static final double NEGLIGIBLE = 1e-9;

  /** Term t adds {@code re[t] · I + im[t] · Q} of the run at {@code offsets[t]}. */
  static final class Terms {
    final int[] offsets;
    final float[] re;
    final float[] im;

    private Terms(List<Term> terms) {
      terms.removeIf(term -> Math.hypot(term.re(), term.im()) < NEGLIGIBLE);
      offsets = terms.stream().mapToInt(Term::offset).toArray();
      re = new float[offsets.length];
      im = new float[offsets.length];
      for (int t = 0; t < offsets.length; t++) {
        re[t] = (float) terms.get(t).re();
        im[t] = (float) terms.get(t).im();
      }
    }
  }

  private record Term(int offset, double re, double im) {}

  private static final class Plan {
    final boolean[] inUse;
    final Terms[] terms;
    final int[][] groups;

    Plan(boolean[] inUse, Terms[] terms, int[][] groups) {
      this.inUse = inUse;
      this.terms = terms;
      this.groups = groups;
    }
  }

  /** A receiver alternates between a few patterns of evidence. */
  private static final int MAX_PLANS = 8;

  private final ComplexMatrix generator;
  private final BlockEvidence evidence;
  private final List<Plan> plans = new ArrayList<>();
  private Plan plan;

  SignForm(Precoder precoder, BlockEvidence evidence) {
    generator = precoder.realGenerator(precoder.constellation().bitsPerAxis());
    this.evidence = evidence;
    plan = new Plan(new boolean[0], new Terms[0], new int[0][]);
  }

  int signs() {
    return generator.columns();
  }

  /** The terms of c[a,b], for a ≤ b. */
  Terms terms(int a, int b) {
    return plan.terms[BlockEvidence.pair(a, b)];
  }

  /** Sets of signs, in rising order, that can be searched apart. */
  int[][] groups() {
    return plan.groups;
  }

  /** Fits the terms to the entries of the Gram matrix that are now in use. */
  void prepare() {
    for (int n = 0; n < plans.size(); n++) {
      if (Arrays.equals(plans.get(n).inUse, evidence.inUse())) {
        plan = plans.get(n);
        return;
      }
    }
    if (plans.size() == MAX_PLANS) {
      plans.remove(0);
    }
    plan = newPlan();
    plans.add(plan);
  }

  private Plan newPlan() {
    Terms[] terms = new Terms[BlockEvidence.pair(0, signs())];
    int[] groupOf = IntStream.range(0, signs()).toArray();
    for (int b = 0; b < signs(); b++) {
      terms[BlockEvidence.pair(b, b)] = linear(b);
      for (int a = 0; a < b; a++) {
        Terms coupling = coupling(a, b);
        terms[BlockEvidence.pair(a, b)] = coupling;
        if (coupling.offsets.length > 0) {
          int kept = groupOf[a];
          int merged = groupOf[b];
          Arrays.setAll(groupOf, n -> groupOf[n] == merged ? kept : groupOf[n]);
        }
      }
    }
    int[][] groups =
        Arrays.stream(groupOf)
            .distinct()
            .mapToObj(g -> IntStream.range(0, signs()).filter(n -> groupOf[n] == g).toArray())
            .toArray(int[][]::new);
    return new Plan(evidence.inUse().clone(), terms, groups);
  }

  /** c[b,b] = −2 Re(B_bᴴ z). */
  private Terms linear(int b) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < generator.rows(); k++) {
      terms.add(
          new Term(evidence.matchedOffset(k), -2 * generator.re(k, b), -2 * generator.im(k, b)));
    }
    return new Terms(terms);
  }

  /** c[a,b] = 2 Re(B_aᴴ R B_b) + Re(B_aᵀ (S + Sᵀ) B_b), from the upper triangles. */
  private Terms coupling(int a, int b) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < generator.rows(); k++) {
      for (int j = 0; j <= k; j++) {
        int pair = BlockEvidence.pair(j, k);
        if (evidence.inUse()[pair]) {
          double re = productRe(j, a, k, b) + (j == k ? 0 : productRe(k, a, j, b));
          double im = productIm(k, a, j, b) - productIm(j, a, k, b);
          terms.add(new Term(evidence.entryOffset(pair), 2 * re, 2 * im));
        }
        int entry = evidence.complementaryEntry(j, k);
        if (evidence.inUse()[entry]) {
          double re = plainRe(j, a, k, b) + plainRe(k, a, j, b);
          double im = plainIm(j, a, k, b) + plainIm(k, a, j, b);
          terms.add(new Term(evidence.entryOffset(entry), re, -im));
        }
      }
    }
    return new Terms(terms);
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
