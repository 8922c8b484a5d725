package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.dsttc.TurningCoupling.MAX_LAG;

import io.coopsdr.phy.scheme.Branch;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What link b of a branch leaks into the matched filter of link a. With responses q and Δ = ω_b −
 * ω_a, a symbol sent l steps before step k leaks
 *
 * <pre>g_b · exp(jΔ(2k − PRECURSOR)) · S_l,  S_l = Σ_t conj(q_a[t]) · exp(jΔt) · q_b[t + 2l]</pre>
 *
 * The gains g are 1 unless the links are tracked.
 */
final class LinkPair {
  /** S, complex, from lag MAX_LAG down to −MAX_LAG. */
  final float[] sums = LaneKernels.rows(2 * (2 * MAX_LAG + 1));

  /** The roles of a and b. */
  int later;

  int earlier;
  double radiansPerSample;

  /** The greatest lag, either way, at which the responses overlap. */
  int reach;

  @Nullable TrackedLink a;
  @Nullable TrackedLink b;

  private final LaneKernels kernels;

  LinkPair(LaneKernels kernels) {
    this.kernels = kernels;
  }

  /** The row of a lag's real part in {@link #sums}. */
  static int row(int lag) {
    return 2 * (MAX_LAG - lag);
  }

  /** {@code turned} is scratch space for one complex response. */
  void measure(LinkResponse a, LinkResponse b, float[] turned) {
    this.a = a.tracked;
    this.b = b.tracked;
    later = a.role;
    earlier = b.role;
    double delta = b.radiansPerSample - a.radiansPerSample;
    radiansPerSample = delta;
    int oldest = Math.floorDiv(b.end - 1 - a.start, 2);
    int newest = -Math.floorDiv(a.end - 1 - b.start, 2);
    reach = Math.max(oldest, -newest);
    Arrays.fill(sums, 0);
    int length = a.end - a.start;
    int from = LinkResponse.row(a.start + 2 * oldest);
    for (int axis = 0; axis < 2; axis++) {
      // A dot product of rows is Re(conj(u)·q); turning u by 90° gives the imaginary part.
      double phase = axis * Math.PI / 2 - delta * a.start;
      kernels.rotate(a.rows, LinkResponse.row(a.start) / 2, length, phase, -delta, turned);
      kernels.correlate(
          turned,
          0,
          2 * length,
          b.rows,
          from,
          -4,
          sums,
          row(oldest) + axis,
          2,
          oldest - newest + 1);
    }
  }

  /** Writes the factor before S, a complex row, for tracked links. */
  void leak(double step, float[] out) {
    kernels.rotate(Objects.requireNonNull(b).loop.gains, block(step), 1, radians(step), 0, out);
  }

  /** Writes the complex row whose dot product with S_l is the trellis's Re(conj(g_a)·leak). */
  void weight(double step, float[] out) {
    if (a == null) {
      LaneKernels.fill(out, 0, 1, (float) Math.cos(radians(step)));
      LaneKernels.fill(out, 1, 1, (float) -Math.sin(radians(step)));
      return;
    }
    float[] gains = a.loop.gains;
    leak(step, out);
    int at = 2 * block(step) * LANES;
    for (int lane = 0; lane < LANES; lane++) {
      float gainI = gains[at + lane], gainQ = gains[at + LANES + lane];
      float i = out[lane], q = out[LANES + lane];
      out[lane] = gainI * i + gainQ * q;
      out[LANES + lane] = gainQ * i - gainI * q;
    }
  }

  private double radians(double step) {
    return radiansPerSample * (PulseShaper.SAMPLES_PER_SYMBOL * step - Branch.PRECURSOR);
  }

  private static int block(double step) {
    return (int) step / GainLoop.BLOCK_STEPS;
  }
}
