package io.coopsdr.phy.dsttc;

import java.util.ArrayList;
import java.util.List;

/**
 * The coupling between relays whose phases turn at their own rates: the sum of the {@link
 * LinkPair}s of all branches.
 */
final class TurningCoupling implements Coupling {
  static final int MAX_LAG = LinkResponse.SAMPLES / PulseShaper.SAMPLES_PER_SYMBOL - 1;

  /** How far two relays may turn apart in a block; the error is then 21 dB below their coupling. */
  private static final double BLOCK_RADIANS = 0.3;

  /** The same for a rough search: 12 dB. */
  private static final double ROUGH_BLOCK_RADIANS = 0.9;

  private final LaneKernels kernels;
  private final int relays;
  private final List<LinkPair> pairs = new ArrayList<>();
  private final float[] turned = LaneKernels.rows(2 * LinkResponse.SAMPLES);
  private final float[] weight = LaneKernels.rows(2);
  private int pairCount;
  private int reach;
  private double fastestRadiansPerSample;
  private boolean tracked;
  private double blockRadians = BLOCK_RADIANS;

  TurningCoupling(LaneKernels kernels, int relays) {
    this.kernels = kernels;
    this.relays = relays;
  }

  /** Makes the blocks longer until the next {@link #clear}. */
  void coarsen() {
    blockRadians = ROUGH_BLOCK_RADIANS;
  }

  void clear() {
    blockRadians = BLOCK_RADIANS;
    pairCount = 0;
    reach = 0;
    fastestRadiansPerSample = 0;
  }

  /** The greatest lag at which any two responses overlap. */
  int reach() {
    return reach;
  }

  int pairCount() {
    return pairCount;
  }

  LinkPair pair(int index) {
    return pairs.get(index);
  }

  /** Adds what link b leaks into the matched filter of link a. */
  void add(LinkResponse a, LinkResponse b) {
    if (pairCount == pairs.size()) {
      pairs.add(new LinkPair(kernels));
    }
    LinkPair pair = pairs.get(pairCount++);
    pair.measure(a, b, turned);
    tracked = a.tracked != null;
    fastestRadiansPerSample = Math.max(fastestRadiansPerSample, Math.abs(pair.radiansPerSample));
    reach = Math.max(reach, pair.reach);
  }

  /** With tracked links, this divides the blocks over which their gains hold. */
  @Override
  public int blockSteps() {
    double radiansPerStep = PulseShaper.SAMPLES_PER_SYMBOL * fastestRadiansPerSample;
    int steps = Math.max(1, (int) (blockRadians / radiansPerStep));
    return tracked ? Math.min(GainLoop.BLOCK_STEPS, Integer.highestOneBit(steps)) : steps;
  }

  @Override
  public void fill(double step, int oldestLag, int newestLag, float[] out) {
    int count = oldestLag - newestLag + 1;
    LaneKernels.fill(out, 0, relays * count * relays, 0);
    for (int i = 0; i < pairCount; i++) {
      LinkPair pair = pairs.get(i);
      pair.weight(step, weight);
      int to = pair.later * count * relays + pair.earlier;
      kernels.correlate(
          weight, 0, 2, pair.sums, LinkPair.row(oldestLag), 2, out, to, relays, count);
    }
  }
}
