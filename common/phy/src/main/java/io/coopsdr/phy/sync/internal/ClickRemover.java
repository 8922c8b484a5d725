package io.coopsdr.phy.sync.internal;

import static io.coopsdr.phy.sync.internal.Cleaner.EPOCH;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds clicks in one epoch, seen with a margin on both sides, and works out what to subtract.
 *
 * <p>A click stands out from the level before it and from the level after it, which the start or
 * end of a burst does not. Behind a filter g it shows as c ∗ g. Its samples c are then chosen, by
 * matching pursuit, to make the filter's output zero there; plain zeros would cut a hole in the
 * filtered signal, and that hole would be a click itself.
 */
final class ClickRemover {
  /** A click's peak over the level: 13 dB, which a Gaussian sample passes once in 10^8.7. */
  static final float CLICK = 20;

  /** The same for the first in a while: 17 dB. A faded phase II burst has rare peaks of 16 dB. */
  private static final float FIRST_CLICK = 50;

  static final int MARGIN = 64;
  static final int SPAN = EPOCH + 2 * MARGIN;

  /** The filter's response is given this far on both sides of its centre. */
  static final int RESPONSE_REACH = 128;

  /** A sample next to a click belongs to it from this much over the level. */
  private static final float SKIRT = 4;

  /** A blanked sample is corrected until this little of the level is left in it. */
  private static final float SETTLED = 0.02f;

  private static final int MAX_CROWD_SAMPLES = 18;
  private static final int REACH = 12;
  private static final int MAX_STEPS = 64;
  private static final int BLOCK = 16;
  private static final int BLOCKS = SPAN / BLOCK;

  private final Findings findings;
  private final IqBuffer view = new IqBuffer(SPAN);
  private final IqBuffer clicks = new IqBuffer(SPAN);
  private final IqBuffer means = new IqBuffer(BLOCKS);
  private final boolean[] blanked = new boolean[SPAN];
  private final float[] power = new float[SPAN];
  private final float[] blockPower = new float[BLOCKS];
  private final float[] sorted = new float[BLOCKS];
  private float floor;
  private float dcI;
  private float dcQ;

  ClickRemover(Findings findings) {
    this.findings = findings;
  }

  /**
   * Takes {@link #SPAN} samples that have no DC; true if the epoch in their middle has a click.
   *
   * @param unfilteredPower their power before the filter, of which FSK's corners leave a little
   */
  boolean look(IqBuffer samples, int offset, float unfilteredPower) {
    floor = unfilteredPower / (10 * CLICK);
    samples.copyTo(offset, view, 0, SPAN);
    measure();
    return nextClick(MARGIN) >= 0;
  }

  /** The same for unfiltered samples with any DC. */
  boolean lookAroundDc(IqBuffer samples, int offset) {
    for (int b = 0; b < BLOCKS; b++) {
      Samples.mean(samples, offset + b * BLOCK, BLOCK, means, b);
    }
    floor = 0;
    dcI = middle(means.i());
    dcQ = middle(means.q());
    Samples.addConstant(samples, offset, -dcI, -dcQ, view, 0, SPAN);
    measure();
    return nextClick(MARGIN) >= 0;
  }

  float dcI() {
    return dcI;
  }

  float dcQ() {
    return dcQ;
  }

  /** The level that the next samples are likely to have, whatever clicks there were. */
  float level() {
    return Math.max(middle(blockPower), levelOfThree(BLOCKS - 3, true));
  }

  /**
   * Subtracts the clicks from the samples behind those that were looked at.
   *
   * @param response of the filter between the two, or null if there is none
   * @param window by which the samples were multiplied before the filter, or null
   * @return the first place in the span that changed
   */
  int remove(IqBuffer samples, int offset, @Nullable IqBuffer response, float @Nullable [] window) {
    clicks.clear(0, SPAN);
    Arrays.fill(blanked, false);
    for (int at = nextClick(MARGIN); at >= 0; at = nextClick(at + 1)) {
      // A filter's ringing raises the level, so the click's weaker samples show in a second round.
      pursue(at, response);
      pursue(at, response);
    }
    int first = SPAN, last = -SPAN;
    for (int n = 0; n < SPAN; n++) {
      if (blanked[n]) {
        float scale = window == null ? 1 : 1 / window[n];
        float i = scale * clicks.i()[n], q = scale * clicks.q()[n];
        samples.i()[offset + n] -= i;
        samples.q()[offset + n] -= q;
        findings.addBlanked(i * i + q * q, n - last > REACH);
        first = Math.min(first, n);
        last = n;
      }
    }
    return first;
  }

  private int nextClick(int from) {
    for (int b = from / BLOCK; b < (MARGIN + EPOCH) / BLOCK; b++) {
      float lowest = levelAround(b, true);
      if (lowest > 0 && BLOCK * blockPower[b] > CLICK * lowest) {
        int peak = Math.max(from, b * BLOCK);
        for (int n = peak; n < (b + 1) * BLOCK; n++) {
          peak = power[n] > power[peak] ? n : peak;
        }
        float bar = findings.hadClicksLately() ? CLICK : FIRST_CLICK;
        if (power[peak] > bar * levelAround(b, false) || isOneOfAFew(peak)) {
          return peak;
        }
      }
    }
    return -1;
  }

  /** Tells clicks close together, which raise each other's level, from a short burst. */
  private boolean isOneOfAFew(int peak) {
    int near = 0;
    for (int n = peak - 3 * BLOCK; n <= peak + 3 * BLOCK; n++) {
      near += Math.max(power[n], floor) > power[peak] / (4 * CLICK) ? 1 : 0;
    }
    return near <= MAX_CROWD_SAMPLES;
  }

  private void pursue(int centre, @Nullable IqBuffer response) {
    float level = levelAround(centre / BLOCK, true);
    for (int step = 0; step < MAX_STEPS; step++) {
      int best = -1;
      float most = 0;
      for (int n = centre - REACH; n <= centre + REACH; n++) {
        float left = view.i()[n] * view.i()[n] + view.q()[n] * view.q()[n];
        if (left > most && left > level * bar(n)) {
          best = n;
          most = left;
        }
      }
      if (best < 0) {
        break;
      }
      blank(best, response);
    }
    measure();
  }

  private float bar(int n) {
    return blanked[n] ? SETTLED : blanked[n - 1] || blanked[n + 1] ? SKIRT : CLICK / 2;
  }

  private void blank(int n, @Nullable IqBuffer response) {
    float scale = response == null ? 1 : 1 / response.i()[RESPONSE_REACH];
    float i = scale * view.i()[n], q = scale * view.q()[n];
    blanked[n] = true;
    clicks.i()[n] += i;
    clicks.q()[n] += q;
    if (response == null) {
      view.clear(n, 1);
    } else {
      int from = Math.max(0, n - RESPONSE_REACH), to = Math.min(SPAN, n + RESPONSE_REACH);
      Samples.addScaled(response, RESPONSE_REACH + from - n, -i, -q, view, from, to - from);
    }
  }

  private void measure() {
    Samples.magnitudeSquared(view, 0, power, 0, SPAN);
    for (int b = 0; b < BLOCKS; b++) {
      blockPower[b] = (float) Samples.sum(power, b * BLOCK, BLOCK) / BLOCK;
    }
  }

  private float levelAround(int block, boolean crowded) {
    float before = levelOfThree(block - 3, crowded), after = levelOfThree(block + 1, crowded);
    return Math.max(floor, Math.max(before, after));
  }

  /** Their median; if other clicks may have raised two of them, not far above the lowest. */
  private float levelOfThree(int first, boolean crowded) {
    float a = blockPower[first], b = blockPower[first + 1], c = blockPower[first + 2];
    float lower = Math.min(a, b);
    float median = Math.max(lower, Math.min(Math.max(a, b), c));
    return crowded ? Math.min(median, 3 * Math.min(lower, c)) : median;
  }

  /** The mean of the middle half of the blocks' values. */
  private float middle(float[] values) {
    System.arraycopy(values, 0, sorted, 0, BLOCKS);
    Arrays.sort(sorted);
    float sum = 0;
    for (int b = BLOCKS / 4; b < 3 * BLOCKS / 4; b++) {
      sum += sorted[b];
    }
    return 2 * sum / BLOCKS;
  }
}
