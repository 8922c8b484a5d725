package io.coopsdr.phy.air;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import java.util.ArrayList;
import java.util.List;

/** A burst's channel as a scheme's detector wants to see it. Instances are reused. */
final class BurstLink implements Branch.Link {
  private final List<IqBuffer> taps = new ArrayList<>();
  private final IqBuffer product = new IqBuffer(1);
  private Burst burst = new Burst();
  private BurstLayout layout = new BurstLayout(0, 0);
  private double cfoCyclesPerSample;

  /** Stands for this burst, in samples from which an offset has been removed. */
  void show(Burst burst, BurstLayout layout, double removedCyclesPerSample) {
    this.burst = burst;
    this.layout = layout;
    cfoCyclesPerSample = burst.cfoCyclesPerSample - removedCyclesPerSample;
  }

  /** Tap l becomes the burst's tap l + shift, scaled and turned. */
  void setTaps(int segment, int shift, float scale, double angle) {
    if (taps.size() == segment) {
      taps.add(new IqBuffer(Branch.TAPS));
    }
    IqBuffer out = taps.get(segment);
    out.clear(0, Branch.TAPS);
    int first = Math.max(0, -shift), count = Math.min(Branch.TAPS, Burst.TAPS - shift) - first;
    if (count > 0) {
      int from = BurstLayout.segmentPiece(segment) * Burst.TAPS + shift + first;
      burst.taps.copyTo(from, out, first, count);
      float cos = scale * (float) Math.cos(angle), sin = scale * (float) Math.sin(angle);
      Samples.scale(out, 0, cos, sin, out, 0, Branch.TAPS);
    }
  }

  @Override
  public int role() {
    return burst.role;
  }

  @Override
  public double cfoCyclesPerSample() {
    return cfoCyclesPerSample;
  }

  @Override
  public IqBuffer taps(int segment) {
    return taps.get(segment);
  }

  @Override
  public GainMotion motion(int segment) {
    int piece = BurstLayout.segmentPiece(segment);
    double power = Samples.energy(burst.taps, piece * Burst.TAPS, Burst.TAPS);
    return power > 0
        ? new GainMotion(
            edge(piece, piece - 1, power),
            edge(piece, piece + 1, power),
            burst.wanderPerSample / power)
        : GainMotion.NONE;
  }

  /** The gain where a segment meets its neighbour, on the line between the two pieces' middles. */
  private GainMotion.Edge edge(int piece, int neighbour, double power) {
    Samples.dot(
        burst.taps, neighbour * Burst.TAPS, burst.taps, piece * Burst.TAPS, Burst.TAPS, product, 0);
    double share =
        layout.length(piece) / (double) (layout.length(piece) + layout.length(neighbour));
    // The end of a random walk is a third of its whole variance away from its mean.
    double error = burst.pilotErrorPower + burst.wanderPerSample * layout.length(neighbour) / 3;
    return new GainMotion.Edge(
        1 + share * (product.i()[0] / power - 1), share * product.q()[0] / power, error / power);
  }
}
