package io.coopsdr.phy.air;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;

/** A cluster as a scheme's detector wants to see it. Instances are reused. */
final class ClusterBranch implements Branch {
  /** Room on either side for the margin, and for adding a cancelled segment back. */
  private static final int EDGE = MARGIN_SAMPLES + 2 * Burst.TAPS;

  /** No estimate is better than this, whatever the noise. */
  private static final float MIN_NOISE = 5e-4f;

  /** The copy of the stream; the caller may add to it between the two steps. */
  final Timeline stream = new Timeline();

  /** The caller writes each segment's noise power here between the two steps. */
  float[] noisePowers = new float[0];

  private final List<BurstLink> pool = new ArrayList<>();
  private int[] starts = new int[0];
  private List<Link> links = List.of();
  private int span;

  /** The first step: copies the cluster's stretch of the stream. */
  void copy(Cluster cluster, Timeline residual) {
    BurstLayout layout = cluster.layout();
    long from = cluster.start(1) - EDGE;
    int length = Canceller.wholeVectors((int) (cluster.start(layout.pieces() - 1) - from) + EDGE);
    stream.restart(from);
    stream.extend(length, from);
    residual.samples().copyTo(residual.at(from), stream.samples(), 0, length);
    if (starts.length < layout.segments()) {
      starts = new int[layout.segments()];
      noisePowers = new float[layout.segments()];
    }
  }

  /** The second step: removes the mean offset, scales to unit power and lays out the taps. */
  void finish(Cluster cluster) {
    BurstLayout layout = cluster.layout();
    double cfo = cluster.cfoCyclesPerSample(), power = cluster.power();
    float scale = (float) (1 / Math.sqrt(power));
    int length = stream.at(stream.end());
    Mixer.rotate(stream.samples(), 0, length, -cfo, 0);
    Samples.scale(stream.samples(), 0, length, scale);
    span = (int) Math.min(Math.round(cluster.spanSamples()), TAPS - PRECURSOR - 1);
    int linkCount = cluster.bursts().size();
    while (pool.size() < linkCount) {
      pool.add(new BurstLink());
    }
    links = List.copyOf(pool.subList(0, linkCount));
    for (int n = 0; n < linkCount; n++) {
      pool.get(n).show(cluster.bursts().get(n), layout, cfo);
    }
    for (int s = 0; s < layout.segments(); s++) {
      int piece = BurstLayout.segmentPiece(s);
      long start = cluster.start(piece);
      starts[s] = stream.at(start);
      noisePowers[s] = (float) Math.max(noisePowers[s] / power, MIN_NOISE);
      for (int n = 0; n < linkCount; n++) {
        Burst burst = cluster.bursts().get(n);
        int sinceOrigin = (int) (start - burst.origin);
        double angle = 2 * Math.PI * (burst.cfoCyclesPerSample * sinceOrigin - cfo * starts[s]);
        pool.get(n).setTaps(s, sinceOrigin - layout.start(piece) - PRECURSOR, scale, angle);
      }
    }
  }

  @Override
  public IqBuffer samples() {
    return stream.samples();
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
  public int spanSamples() {
    return span;
  }

  @Override
  public List<Link> links() {
    return links;
  }
}
