package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Polynomials.TERMS;
import static io.coopsdr.phy.wifi.TermFilter.AGILITIES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates each symbol's channel from the decided symbols on both sides of it. Leaving the symbol
 * itself out keeps a wrong decision from confirming itself, and makes the misses a fair test by
 * which each term chooses its filter.
 */
final class ChannelInterpolator {
  private final List<Step> steps = new ArrayList<>();
  private final TermFilter filter = new TermFilter();
  private final IqBuffer scratch = new IqBuffer(SIZE);
  private final float[] misses = new float[SIZE];
  private final float[] leastMisses = new float[SIZE];

  private static final class Step {
    final IqBuffer measured = new IqBuffer(SIZE);
    final TermFilter fromBefore = new TermFilter();
    final IqBuffer expected = new IqBuffer(SIZE);
    final IqBuffer chosen = new IqBuffer(SIZE);
  }

  /** Replaces the channel of each symbol but the first, which is the training. */
  void interpolate(List<TrackedSymbol> symbols) {
    int count = symbols.size();
    while (steps.size() < count) {
      steps.add(new Step());
    }
    Arrays.fill(leastMisses, 0);
    for (int n = 0; n < count; n++) {
      Step step = steps.get(n);
      symbols.get(n).observeChannel(scratch);
      Polynomials.analyse(scratch, step.measured);
      step.chosen.clear(0, SIZE);
      addMiss(step.measured, 1 / symbols.get(n).level, leastMisses);
    }
    for (double agility : AGILITIES) {
      runBothWays(symbols, agility);
      if (!keepBetterTerms(count) && agility > AGILITIES[1]) {
        break;
      }
    }
    for (int n = 1; n < count; n++) {
      Polynomials.synthesise(steps.get(n).chosen, symbols.get(n).channel);
    }
  }

  private void runBothWays(List<TrackedSymbol> symbols, double agility) {
    filter.start(agility);
    for (int n = 0; n < symbols.size(); n++) {
      filter.copyTo(steps.get(n).fromBefore);
      filter.step(steps.get(n).measured, symbols.get(n).level, scratch);
    }
    filter.start(agility);
    Arrays.fill(misses, 0);
    for (int n = symbols.size() - 1; n >= 0; n--) {
      Step step = steps.get(n);
      float level = symbols.get(n).level;
      step.fromBefore.meet(filter, step.expected);
      filter.step(step.measured, level, scratch);
      step.measured.copyTo(0, scratch, 0, SIZE);
      Samples.addScaled(step.expected, 0, -1, 0, scratch, 0, SIZE);
      addMiss(scratch, 1 / level, misses);
    }
  }

  /** False if the latest filter is the best for no term. */
  private boolean keepBetterTerms(int count) {
    boolean any = false;
    for (int term = 0; term < TERMS; term++) {
      if (misses[term] < leastMisses[term]) {
        any = true;
        leastMisses[term] = misses[term];
        for (int n = 0; n < count; n++) {
          Step step = steps.get(n);
          step.chosen.i()[term] = step.expected.i()[term];
          step.chosen.q()[term] = step.expected.q()[term];
        }
      }
    }
    return any;
  }

  private static void addMiss(IqBuffer miss, float weight, float[] sums) {
    float[] i = miss.i(), q = miss.q();
    for (int term = 0; term < TERMS; term++) {
      sums[term] += weight * (i[term] * i[term] + q[term] * q[term]);
    }
  }
}
