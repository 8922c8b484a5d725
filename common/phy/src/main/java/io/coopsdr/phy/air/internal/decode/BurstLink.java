package io.coopsdr.phy.air.internal.decode;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import java.util.ArrayList;
import java.util.List;

/** A burst's channel as a scheme's detector wants to see it. Instances are reused. */
final class BurstLink implements Branch.Link {
  /** In a segment, tap l is the burst's tap l + shift times a gain. */
  private static final class View {
    final IqBuffer taps = new IqBuffer(Branch.TAPS);
    int shift;
    float gainI;
    float gainQ;
  }

  private final List<View> views = new ArrayList<>();
  private final IqBuffer mean = new IqBuffer(TAPS);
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
    if (views.size() == segment) {
      views.add(new View());
    }
    View view = views.get(segment);
    view.shift = shift;
    view.gainI = scale * (float) Math.cos(angle);
    view.gainQ = scale * (float) Math.sin(angle);
    write(view, average(segment, 0, channel.layout().segmentSamples()), view.taps);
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
    return views.get(segment).taps;
  }

  @Override
  public void taps(int segment, int from, int to, IqBuffer out) {
    View view = views.get(segment);
    if (channel.slices().inSegment() == 1) {
      view.taps.copyTo(0, out, 0, Branch.TAPS);
    } else {
      write(view, average(segment, from, to), out);
    }
  }

  private static void write(View view, IqBuffer taps, IqBuffer out) {
    out.clear(0, Branch.TAPS);
    int first = Math.max(0, -view.shift), count = Math.min(Branch.TAPS, TAPS - view.shift) - first;
    if (count > 0) {
      taps.copyTo(view.shift + first, out, first, count);
      Samples.scale(out, 0, view.gainI, view.gainQ, out, 0, Branch.TAPS);
    }
  }

  /** The received power that the mean taps over part of a segment are expected to miss. */
  double errorPower(int segment, int from, int to) {
    if (channel.slices().inSegment() == 1) {
      return channel.errorPower(channel.slices().firstOf(segment));
    }
    int first = slice(segment, from), last = slice(segment, to - 1);
    double error = 0, energy = 0;
    for (int slice = first; slice <= last; slice++) {
      double share = share(segment, from, to, slice);
      error += share * channel.errorPower(slice);
      energy += first == last ? 0 : share * Samples.energy(channel.taps(), slice * TAPS, TAPS);
    }
    if (first == last) {
      return error;
    }
    average(segment, from, to);
    return error + Math.max(energy - Samples.energy(mean, 0, TAPS), 0);
  }

  @Override
  public GainMotion motion(int segment) {
    average(segment, 0, channel.layout().segmentSamples());
    double power = Samples.energy(mean, 0, TAPS);
    int pilot = channel.slices().firstOf(segment + 1) - 1;
    return power > 0
        ? new GainMotion(
            edge(channel.slices().firstOf(segment) - 1, power),
            edge(pilot, power),
            channel.wanderPerSample() / power)
        : GainMotion.NONE;
  }

  /** The gain where a segment meets a slice, on the line between their middles. */
  private GainMotion.Edge edge(int neighbour, double power) {
    Samples.dot(channel.taps(), neighbour * TAPS, mean, 0, TAPS, product, 0);
    int length = channel.layout().segmentSamples(), beside = channel.slices().length(neighbour);
    double share = length / (double) (length + beside);
    // The end of a random walk is a third of its whole variance away from its mean.
    double error =
        channel.errorPower(Math.max(neighbour, 1)) + channel.wanderPerSample() * beside / 3;
    return new GainMotion.Edge(
        1 + share * (product.i()[0] / power - 1), share * product.q()[0] / power, error / power);
  }

  private IqBuffer average(int segment, int from, int to) {
    if (channel.slices().inSegment() == 1) {
      channel.taps().copyTo(channel.slices().firstOf(segment) * TAPS, mean, 0, TAPS);
      return mean;
    }
    mean.clear(0, TAPS);
    for (int slice = slice(segment, from), last = slice(segment, to - 1); slice <= last; slice++) {
      Samples.addScaled(
          channel.taps(), slice * TAPS, share(segment, from, to, slice), 0, mean, 0, TAPS);
    }
    return mean;
  }

  private float share(int segment, int from, int to, int slice) {
    int start = channel.slices().start(slice) - start(segment);
    int end = start + channel.slices().length(slice);
    return (float) (Math.min(end, to) - Math.max(start, from)) / (to - from);
  }

  private int slice(int segment, int offset) {
    return channel.slices().at(start(segment) + offset);
  }

  private int start(int segment) {
    return channel.layout().start(BurstLayout.segmentPiece(segment));
  }
}
