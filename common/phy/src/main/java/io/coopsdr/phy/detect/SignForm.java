package io.coopsdr.phy.detect;

import io.coopsdr.phy.detect.SignGroup.Term;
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

  /** A receiver alternates between a few patterns of evidence. */
  private static final int MAX_PATTERNS = 8;

  private final ComplexMatrix generator;
  private final BlockEvidence evidence;
  private final int signs;
  private final List<boolean[]> patterns = new ArrayList<>();
  private final List<SignGroup[]> groupsByPattern = new ArrayList<>();

  SignForm(Precoder precoder, BlockEvidence evidence) {
    generator = precoder.realGenerator(precoder.constellation().bitsPerAxis());
    this.evidence = evidence;
    signs = generator.columns();
  }

  /** The groups for the entries now in use. The spare sign is numbered after the real ones. */
  SignGroup[] groups() {
    for (int n = 0; n < patterns.size(); n++) {
      if (Arrays.equals(patterns.get(n), evidence.inUse())) {
        return groupsByPattern.get(n);
      }
    }
    if (patterns.size() == MAX_PATTERNS) {
      patterns.clear();
      groupsByPattern.clear();
    }
    SignGroup[] groups = findGroups();
    patterns.add(evidence.inUse().clone());
    groupsByPattern.add(groups);
    return groups;
  }

  private SignGroup[] findGroups() {
    int[] groupOf = IntStream.range(0, signs).toArray();
    for (int b = 0; b < signs; b++) {
      for (int a = 0; a < b; a++) {
        if (!coupling(a, b).isEmpty()) {
          int kept = groupOf[a];
          int merged = groupOf[b];
          Arrays.setAll(groupOf, n -> groupOf[n] == merged ? kept : groupOf[n]);
        }
      }
    }
    return Arrays.stream(groupOf)
        .distinct()
        .mapToObj(g -> group(IntStream.range(0, signs).filter(n -> groupOf[n] == g).toArray()))
        .toArray(SignGroup[]::new);
  }

  private SignGroup group(int[] members) {
    int[] padded = Arrays.copyOf(members, Math.max(members.length, SignGroup.MIN_SIGNS));
    Arrays.fill(padded, members.length, padded.length, signs);
    List<Term> terms = new ArrayList<>();
    for (int b = 0; b < padded.length; b++) {
      for (int a = 0; a <= b; a++) {
        if (b < members.length) {
          terms.addAll(a == b ? linear(members[b]) : coupling(members[a], members[b]));
        }
        terms.add(new Term(SignGroup.END, 0, 0));
      }
    }
    return new SignGroup(padded, terms);
  }

  private static List<Term> significant(List<Term> terms) {
    return terms.stream().filter(term -> Math.hypot(term.re(), term.im()) > NEGLIGIBLE).toList();
  }

  /** c[b,b] = −2 Re(B_bᴴ z). */
  private List<Term> linear(int b) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < generator.rows(); k++) {
      terms.add(
          new Term(evidence.matchedOffset(k), -2 * generator.re(k, b), -2 * generator.im(k, b)));
    }
    return significant(terms);
  }

  /** c[a,b] = 2 Re(B_aᴴ R B_b) + Re(B_aᵀ (S + Sᵀ) B_b), from the upper triangles. */
  private List<Term> coupling(int a, int b) {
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
