package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;

/** A branch made by following the equation of {@link Branch} sample by sample. */
final class TestBranch implements Branch {
  private record TestLink(int role, double cfoCyclesPerSample, List<IqBuffer> perSegment)
      implements Link {
    @Override
    public IqBuffer taps(int segment) {
      return perSegment.get(segment);
    }
  }

  private final AirCode code;
  private final byte[] bits;
  private final int segments;
  private final int stride;
  private final IqBuffer samples;
  private final float noisePower;
  private final List<Link> links = new ArrayList<>();
  private int span;

  TestBranch(AirCode code, byte[] bits, double noisePower, long seed) {
    this.code = code;
    this.bits = bits;
    this.noisePower = (float) noisePower;
    segments = bits.length / code.segmentBits();
    stride = code.segmentSamples() + 2 * MARGIN_SAMPLES;
    samples = new IqBuffer(segments * stride);
    new GaussianNoise(seed).fill(samples, 0, samples.length(), noisePower);
  }

  /** Adds a relay whose paths are triples of delay, real part and imaginary part. */
  TestBranch add(int role, double cfoSubcarriers, double... paths) {
    IqBuffer sent = new IqBuffer(samples.length());
    code.modulate(role, bits, segments, sent, MARGIN_SAMPLES, stride);
    double cfo = cfoSubcarriers / 64;
    List<IqBuffer> perSegment = new ArrayList<>();
    for (int segment = 0; segment < segments; segment++) {
      IqBuffer taps = new IqBuffer(TAPS);
      double turn = segment * (role + 1.0);
      for (int p = 0; p < paths.length; p += 3) {
        int delay = (int) paths[p];
        double re = paths[p + 1] * Math.cos(turn) - paths[p + 2] * Math.sin(turn);
        double im = paths[p + 1] * Math.sin(turn) + paths[p + 2] * Math.cos(turn);
        taps.i()[PRECURSOR + delay] = (float) re;
        taps.q()[PRECURSOR + delay] = (float) im;
        span = Math.max(span, delay);
        for (int n = delay; n < code.segmentSamples() + delay; n++) {
          int at = start(segment) + n;
          double x = re * sent.i()[at - delay] - im * sent.q()[at - delay];
          double y = re * sent.q()[at - delay] + im * sent.i()[at - delay];
          double cos = Math.cos(2 * Math.PI * cfo * n);
          double sin = Math.sin(2 * Math.PI * cfo * n);
          samples.i()[at] += (float) (x * cos - y * sin);
          samples.q()[at] += (float) (x * sin + y * cos);
        }
      }
      perSegment.add(taps);
    }
    links.add(new TestLink(role, cfo, perSegment));
    return this;
  }

  @Override
  public IqBuffer samples() {
    return samples;
  }

  @Override
  public int start(int segment) {
    return MARGIN_SAMPLES + segment * stride;
  }

  @Override
  public float noisePower(int segment) {
    return noisePower;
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
