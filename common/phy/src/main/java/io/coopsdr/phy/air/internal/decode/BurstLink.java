package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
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
  private BurstChannel channel;
  private double cfoCyclesPerSample;

  BurstLink(BurstChannel channel) {
    this.channel = channel;
  }

  /** Stands for this burst, in samples from which an offset has been removed. */
  void show(BurstChannel channel, double removedCyclesPerSample) {
    this.channel = channel;
    cfoCyclesPerSample = channel.burst().cfoCyclesPerSample() - removedCyclesPerSample;
  }

  /** Tap l becomes the burst's tap l + shift, scaled and turned. */
  void setTaps(int segment, int shift, float scale, double angle) {
    if (taps.size() == segment) {
      taps.add(new IqBuffer(Branch.TAPS));
    }
    IqBuffer out = taps.get(segment);
    out.clear(0, Branch.TAPS);
    int first = Math.max(0, -shift), count = Math.min(Branch.TAPS, Taps.TAPS - shift) - first;
    if (count > 0) {
      int from = BurstLayout.segmentPiece(segment) * Taps.TAPS + shift + first;
      channel.taps().copyTo(from, out, first, count);
      float cos = scale * (float) Math.cos(angle), sin = scale * (float) Math.sin(angle);
      Samples.scale(out, 0, cos, sin, out, 0, Branch.TAPS);
    }
  }

  @Override
  public int role() {
    return channel.burst().role();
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
    double power = Samples.energy(channel.taps(), piece * Taps.TAPS, Taps.TAPS);
    return power > 0
        ? new GainMotion(
            edge(piece, piece - 1, power),
            edge(piece, piece + 1, power),
            channel.wanderPerSample() / power)
        : GainMotion.NONE;
  }

  /** The gain where a segment meets its neighbour, on the line between the two pieces' middles. */
  private GainMotion.Edge edge(int piece, int neighbour, double power) {
    Samples.dot(
        channel.taps(),
        neighbour * Taps.TAPS,
        channel.taps(),
        piece * Taps.TAPS,
        Taps.TAPS,
        product,
        0);
    BurstLayout layout = channel.layout();
    double share =
        layout.length(piece) / (double) (layout.length(piece) + layout.length(neighbour));
    // The end of a random walk is a third of its whole variance away from its mean.
    double error =
        channel.pilotErrorPower() + channel.wanderPerSample() * layout.length(neighbour) / 3;
    return new GainMotion.Edge(
        1 + share * (product.i()[0] / power - 1), share * product.q()[0] / power, error / power);
  }
}
