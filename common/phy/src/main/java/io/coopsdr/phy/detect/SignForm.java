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

  /** A receiver alternates between a few patterns of evidence. */
  private static final int MAX_PATTERNS = 8;

  private final CostTerms cost;
  private final BlockEvidence evidence;
  private final int signs;
  private final List<boolean[]> patterns = new ArrayList<>();
  private final List<SignGroup[]> groupsByPattern = new ArrayList<>();

  SignForm(Precoder precoder, BlockEvidence evidence) {
    cost = new CostTerms(precoder.realGenerator(precoder.constellation().bitsPerAxis()), evidence);
    this.evidence = evidence;
    signs = precoder.bits();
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

  private List<Term> coupling(int a, int b) {
    return cost.coupling(a, b).stream().filter(term -> evidence.isInUse(term.offset())).toList();
  }

  private SignGroup group(int[] members) {
    int[] padded = Arrays.copyOf(members, Math.max(members.length, SignGroup.MIN_SIGNS));
    Arrays.fill(padded, members.length, padded.length, signs);
    List<Term> terms = new ArrayList<>();
    for (int b = 0; b < padded.length; b++) {
      for (int a = 0; a <= b; a++) {
        if (b < members.length) {
          terms.addAll(a == b ? cost.linear(members[b]) : coupling(members[a], members[b]));
        }
        terms.add(new Term(SignGroup.END, 0, 0));
      }
    }
    return new SignGroup(padded, terms);
  }
}
