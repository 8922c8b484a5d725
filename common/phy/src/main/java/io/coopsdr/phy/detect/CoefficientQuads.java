package io.coopsdr.phy.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A {@link SignGroup}'s coefficients in fours that read mostly the same runs of the evidence. A
 * vector kernel then loads each run once for four sums, which also do not wait for each other.
 */
final class CoefficientQuads {
  /** The numbers of each four's coefficients. The last four may repeat one. */
  final int[] coefficients;

  /** Four f reads I at the offsets from ends[2f] up to ends[2f + 1], then Q up to ends[2f + 2]. */
  final int[] ends;

  final int[] offsets;

  /** Four for each offset. */
  final float[] weights;

  CoefficientQuads(List<SignGroup.Term> terms) {
    List<List<SignGroup.Term>> sums = split(terms);
    int[] order =
        IntStream.range(0, sums.size())
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    n -> sums.get(n).stream().mapToInt(SignGroup.Term::offset).min().orElse(-1)))
            .mapToInt(n -> n)
            .toArray();
    coefficients =
        IntStream.range(0, (order.length + 3) & -4)
            .map(n -> order[Math.min(n, order.length - 1)])
            .toArray();
    ends = new int[coefficients.length / 2 + 1];
    List<Map.Entry<Integer, float[]>> reads = new ArrayList<>();
    for (int half = 0; half < ends.length - 1; half++) {
      Map<Integer, float[]> byOffset = new TreeMap<>();
      for (int k = 0; k < 4; k++) {
        for (SignGroup.Term term : sums.get(coefficients[half / 2 * 4 + k])) {
          double weight = half % 2 == 0 ? term.re() : term.im();
          if (Math.abs(weight) > CostTerms.NEGLIGIBLE) {
            byOffset.computeIfAbsent(term.offset(), offset -> new float[4])[k] += (float) weight;
          }
        }
      }
      reads.addAll(byOffset.entrySet());
      ends[half + 1] = reads.size();
    }
    offsets = reads.stream().mapToInt(Map.Entry::getKey).toArray();
    weights = new float[4 * offsets.length];
    for (int n = 0; n < offsets.length; n++) {
      System.arraycopy(reads.get(n).getValue(), 0, weights, 4 * n, 4);
    }
  }

  private static List<List<SignGroup.Term>> split(List<SignGroup.Term> terms) {
    List<List<SignGroup.Term>> sums = new ArrayList<>();
    for (int first = 0, t = 0; t < terms.size(); t++) {
      if (terms.get(t).offset() == SignGroup.END) {
        sums.add(terms.subList(first, t));
        first = t + 1;
      }
    }
    return sums;
  }
}
