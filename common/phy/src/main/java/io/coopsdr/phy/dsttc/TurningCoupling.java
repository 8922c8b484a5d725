package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The coupling between relays whose phases turn at their own rates. For links a and b of one
 * branch, with responses q and Δ = ω_b − ω_a,
 *
 * <pre>G_l(k) = Re exp(jΔ(2k − PRECURSOR)) · Σ_t conj(q_a[t]) · exp(jΔt) · q_b[t + 2l]</pre>
 *
 * and the pairs of all branches add.
 */
final class TurningCoupling implements Coupling {
  static final int MAX_LAG = LinkResponse.SAMPLES / PulseShaper.SAMPLES_PER_SYMBOL - 1;

  /** How far two relays may turn apart in a block; the error is then 21 dB below their coupling. */
  private static final double BLOCK_RADIANS = 0.3;

  private static final class Pair {
    int later;
    int earlier;
    double radiansPerSample;

    /** The complex sums over t, from lag MAX_LAG down to −MAX_LAG. */
    final float[] sums = LaneKernels.rows(2 * (2 * MAX_LAG + 1));
  }

  private final LaneKernels kernels;
  private final int relays;
  private final List<Pair> pairs = new ArrayList<>();
  private final float[] turned = LaneKernels.rows(2 * LinkResponse.SAMPLES);
  private final float[] phasor = LaneKernels.rows(2);
  private int pairCount;
  private int reach;
  private double fastestRadiansPerSample;

  TurningCoupling(LaneKernels kernels, int relays) {
    this.kernels = kernels;
    this.relays = relays;
  }

  void clear() {
    pairCount = 0;
    reach = 0;
    fastestRadiansPerSample = 0;
  }

  /** The greatest lag at which any two responses overlap. */
  int reach() {
    return reach;
  }

  /** Adds what link b leaks into the matched filter of link a. */
  void add(LinkResponse a, LinkResponse b) {
    if (pairCount == pairs.size()) {
      pairs.add(new Pair());
    }
    Pair pair = pairs.get(pairCount++);
    double delta = b.radiansPerSample - a.radiansPerSample;
    pair.later = a.role;
    pair.earlier = b.role;
    pair.radiansPerSample = delta;
    fastestRadiansPerSample = Math.max(fastestRadiansPerSample, Math.abs(delta));
    int oldest = Math.floorDiv(b.end - 1 - a.start, 2);
    int newest = -Math.floorDiv(a.end - 1 - b.start, 2);
    reach = Math.max(reach, Math.max(oldest, -newest));
    Arrays.fill(pair.sums, 0);
    int length = a.end - a.start;
    int from = LinkResponse.row(a.start + 2 * oldest);
    for (int axis = 0; axis < 2; axis++) {
      // A dot product of rows is Re(conj(u)·q); turning u by 90° gives the imaginary part.
      double phase = axis * Math.PI / 2 - delta * a.start;
      kernels.rotate(a.rows, LinkResponse.row(a.start) / 2, length, phase, -delta, turned);
      int to = 2 * (MAX_LAG - oldest) + axis;
      kernels.correlate(
          turned, 0, 2 * length, b.rows, from, -4, pair.sums, to, 2, oldest - newest + 1);
    }
  }

  @Override
  public int blockSteps() {
    double radiansPerStep = PulseShaper.SAMPLES_PER_SYMBOL * fastestRadiansPerSample;
    return Math.max(1, (int) (BLOCK_RADIANS / radiansPerStep));
  }

  @Override
  public void fill(double step, int oldestLag, int newestLag, float[] out) {
    int count = oldestLag - newestLag + 1;
    double sample = PulseShaper.SAMPLES_PER_SYMBOL * step - Branch.PRECURSOR;
    LaneKernels.fill(out, 0, relays * count * relays, 0);
    for (int i = 0; i < pairCount; i++) {
      Pair pair = pairs.get(i);
      LaneKernels.fill(phasor, 0, 1, (float) Math.cos(pair.radiansPerSample * sample));
      LaneKernels.fill(phasor, 1, 1, (float) -Math.sin(pair.radiansPerSample * sample));
      int from = 2 * (MAX_LAG - oldestLag);
      int to = pair.later * count * relays + pair.earlier;
      kernels.correlate(phasor, 0, 2, pair.sums, from, 2, out, to, relays, count);
    }
  }
}
