package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.internal.Oscillator;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;

/** A cluster as a scheme's detector wants to see it. Instances are reused. */
final class ClusterBranch implements Branch {
  /** Room on either side for the margin, and for adding a cancelled segment back. */
  private static final int EDGE = MARGIN_SAMPLES + 2 * Taps.TAPS;

  /** No estimate is better than this, whatever the noise. */
  private static final float MIN_NOISE = 1e-4f;

  /** The caller measures this between the two steps. */
  final SegmentNoise noise = new SegmentNoise();

  private final Oscillator oscillator = new Oscillator();
  private final List<BurstLink> pool = new ArrayList<>();
  private int[] starts = new int[0];
  private List<Link> links = List.of();
  private float[] noisePowers = new float[0];
  private double power;
  private boolean detailed;
  private int span;
  private IqBuffer samples = new IqBuffer(0);
  private long from;
  private int length;

  /**
   * The first step: copies the cluster's stretch of the stream, with its own segments in it, at
   * unit power and without the mean offset.
   */
  void copy(Cluster cluster, boolean cancelled) {
    BurstLayout layout = cluster.layout();
    from = cluster.start(1) - EDGE;
    length = Residual.wholeVectors((int) (cluster.start(layout.pieces() - 1) - from) + EDGE);
    samples = samples.atLeast(length);
    double cfo = cluster.cfoCyclesPerSample();
    if (cancelled) {
      cluster.residual().copy(from, length, samples);
      cluster.links().forEach(link -> link.restoreDataInCopy(samples, from));
      oscillator.rotate(samples, 0, samples, 0, length, -cfo, 0, scale(cluster));
    } else {
      cluster.residual().level(from, length, cfo, scale(cluster), samples);
    }
    if (starts.length < layout.segments()) {
      starts = new int[layout.segments()];
      noisePowers = new float[layout.segments()];
    }
  }

  /** The second step: lays out the taps. */
  void finish(Cluster cluster) {
    BurstLayout layout = cluster.layout();
    double cfo = cluster.cfoCyclesPerSample();
    power = cluster.power();
    detailed = cluster.isSliced();
    float scale = scale(cluster);
    span = (int) Math.min(Math.round(cluster.spanSamples()), TAPS - PRECURSOR - 1);
    int linkCount = cluster.links().size();
    while (pool.size() < linkCount) {
      pool.add(new BurstLink(cluster.links().get(0)));
    }
    links = List.copyOf(pool.subList(0, linkCount));
    for (int n = 0; n < linkCount; n++) {
      pool.get(n).show(cluster.links().get(n), cfo);
    }
    for (int s = 0; s < layout.segments(); s++) {
      int piece = BurstLayout.segmentPiece(s);
      long start = cluster.start(piece);
      starts[s] = (int) (start - from);
      for (int n = 0; n < linkCount; n++) {
        Burst burst = cluster.burst(n);
        int sinceOrigin = (int) (start - burst.origin());
        double angle = 2 * Math.PI * (burst.cfoCyclesPerSample() * sinceOrigin - cfo * starts[s]);
        pool.get(n).setTaps(s, sinceOrigin - layout.start(piece) - PRECURSOR, scale, angle);
      }
      noisePowers[s] = noisePower(s, 0, layout.segmentSamples());
    }
  }

  private static float scale(Cluster cluster) {
    return (float) (1 / Math.sqrt(cluster.power()));
  }

  @Override
  public IqBuffer samples() {
    return samples;
  }

  @Override
  public int start(int segment) {
    return starts[segment];
  }

  @Override
  public float noisePower(int segment) {
    return noisePowers[segment];
  }

  @Override
  public boolean isDetailed() {
    return detailed;
  }

  @Override
  public float noisePower(int segment, int from, int to) {
    double sum = noise.power(segment, from, to);
    for (int n = 0; n < links.size() && detailed; n++) {
      sum += pool.get(n).errorPower(segment, from, to);
    }
    return (float) Math.max(sum / power, MIN_NOISE);
  }

  @Override
  public boolean isColoured(int segment) {
    return noise.spectrum.isColoured(segment);
  }

  @Override
  public float noiseShape(int segment, double cyclesPerSample) {
    return noise.spectrum.shape(segment, cyclesPerSample);
  }

  @Override
  public int spanSamples() {
    return span;
  }

  @Override
  public List<Link> links() {
    return links;
  }
}
