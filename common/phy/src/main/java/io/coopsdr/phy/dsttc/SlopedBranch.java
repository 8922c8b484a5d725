package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;

/**
 * A branch whose taps move within a segment, in a form that the trellis takes as it is. About the
 * segment's middle, taps h + h′t are close to h·cos νt + (h′/ν)·sin νt, and that is two links of
 * one role with fixed taps, at offsets ν and −ν. Instances are reused.
 */
final class SlopedBranch implements Branch {
  /** νt at the segment's end: larger bends the taps, smaller makes two strong links that cancel. */
  private static final double EDGE_RADIANS = 0.7;

  private static final int PARTS = 4;

  /** Slopes that leave less than this share of the noise unexplained are not worth two links. */
  private static final double MIN_SHARE = 0.1;

  private record Side(int role, double cfoCyclesPerSample, List<IqBuffer> segments)
      implements Link {
    @Override
    public IqBuffer taps(int segment) {
      return segments.get(segment);
    }
  }

  private final int segmentSamples;
  private final List<List<IqBuffer>> spareTaps = new ArrayList<>();
  private final List<Link> sides = new ArrayList<>();
  private final IqBuffer part = new IqBuffer(TAPS);
  private final IqBuffer even = new IqBuffer(TAPS);
  private final IqBuffer odd = new IqBuffer(TAPS);
  private float[] noisePowers = new float[0];
  private Branch source;

  SlopedBranch(Branch source, int segmentSamples) {
    this.source = source;
    this.segmentSamples = segmentSamples;
  }

  /**
   * Stands for a detailed branch and returns itself, or returns the branch if its taps hardly slope
   * or if they wander more than they slope, which the gain loops follow better.
   */
  Branch of(Branch branch, int segments) {
    source = branch;
    sides.clear();
    noisePowers = noisePowers.length < segments ? new float[segments] : noisePowers;
    for (int s = 0; s < segments; s++) {
      noisePowers[s] = 0;
      for (int n = 0; n < PARTS; n++) {
        noisePowers[s] += branch.noisePower(s, partStart(n), partStart(n + 1)) / PARTS;
      }
    }
    double sloped = 0, wandered = 0, noise = 0;
    double cyclesPerSample = EDGE_RADIANS / (Math.PI * segmentSamples);
    for (Link link : branch.links()) {
      List<IqBuffer> above = addSide(link, cyclesPerSample, segments);
      List<IqBuffer> below = addSide(link, -cyclesPerSample, segments);
      for (int s = 0; s < segments; s++) {
        sloped += fit(link, s);
        wandered +=
            Samples.energy(even, 0, TAPS) * link.motion(s).wanderPerSample() * segmentSamples / 6;
        combine(1, above.get(s));
        combine(-1, below.get(s));
      }
    }
    for (int s = 0; s < segments; s++) {
      noise += noisePowers[s];
    }
    return sloped > MIN_SHARE * noise && sloped > wandered ? this : branch;
  }

  private List<IqBuffer> addSide(Link link, double cyclesPerSample, int segments) {
    if (spareTaps.size() == sides.size()) {
      spareTaps.add(new ArrayList<>());
    }
    List<IqBuffer> taps = spareTaps.get(sides.size());
    while (taps.size() < segments) {
      taps.add(new IqBuffer(TAPS));
    }
    sides.add(new Side(link.role(), link.cfoCyclesPerSample() + cyclesPerSample, taps));
    return taps;
  }

  /**
   * Fits the cosine's and the sine's taps, counts the rest as noise, and returns the sine's power.
   */
  private double fit(Link link, int segment) {
    double cosines = 0, sines = 0, energy = 0;
    even.clear(0, TAPS);
    odd.clear(0, TAPS);
    for (int n = 0; n < PARTS; n++) {
      link.taps(segment, partStart(n), partStart(n + 1), part);
      double radians = EDGE_RADIANS * ((2.0 * n + 1) / PARTS - 1);
      float cos = (float) Math.cos(radians), sin = (float) Math.sin(radians);
      Samples.addScaled(part, 0, cos, 0, even, 0, TAPS);
      Samples.addScaled(part, 0, sin, 0, odd, 0, TAPS);
      cosines += cos * cos;
      sines += sin * sin;
      energy += Samples.energy(part, 0, TAPS);
    }
    double sloped = Samples.energy(odd, 0, TAPS) / sines;
    energy -= sloped + Samples.energy(even, 0, TAPS) / cosines;
    noisePowers[segment] += (float) Math.max(energy / PARTS, 0);
    Samples.scale(even, 0, TAPS, (float) (1 / cosines));
    Samples.scale(odd, 0, TAPS, (float) (1 / sines));
    return sloped / PARTS;
  }

  /** (even ∓ j·odd) / 2, turned back from the segment's middle to its start. */
  private void combine(int sign, IqBuffer out) {
    float cos = (float) Math.cos(EDGE_RADIANS) / 2,
        sin = (float) (-sign * Math.sin(EDGE_RADIANS)) / 2;
    Samples.scale(even, 0, cos, sin, out, 0, TAPS);
    Samples.addScaled(odd, 0, sign * sin, -sign * cos, out, 0, TAPS);
  }

  private int partStart(int partIndex) {
    return partIndex * segmentSamples / PARTS;
  }

  @Override
  public IqBuffer samples() {
    return source.samples();
  }

  @Override
  public int start(int segment) {
    return source.start(segment);
  }

  @Override
  public float noisePower(int segment) {
    return noisePowers[segment];
  }

  @Override
  public int spanSamples() {
    return source.spanSamples();
  }

  @Override
  public List<Link> links() {
    return sides;
  }
}
