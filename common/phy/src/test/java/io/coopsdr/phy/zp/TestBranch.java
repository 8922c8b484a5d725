package io.coopsdr.phy.zp;

import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.WindowedSinc;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A branch made from its defining equation, with relays added one by one. */
final class TestBranch implements Branch {
  private static final int LEAD = 200;

  private final AirCode code;
  private final byte[] bits;
  private final int stride;
  private final float noisePower;
  private final IqBuffer samples;
  private final List<Link> links = new ArrayList<>();

  private record TestLink(int role, double cfoCyclesPerSample, List<IqBuffer> segmentTaps)
      implements Link {
    @Override
    public IqBuffer taps(int segment) {
      return segmentTaps.get(segment);
    }
  }

  TestBranch(AirCode code, byte[] bits, double noiseDb, long seed) {
    this.code = code;
    this.bits = bits;
    stride = code.segmentSamples() + 80;
    noisePower = (float) Math.pow(10, noiseDb / 10);
    samples = new IqBuffer(2 * LEAD + segments() * stride);
    new GaussianNoise(seed).add(samples, 0, samples.length(), noisePower);
  }

  static byte[] randomBits(int count, long seed) {
    byte[] bits = new byte[count];
    new SplittableRandom(seed).nextBytes(bits);
    for (int n = 0; n < count; n++) {
      bits[n] = (byte) (bits[n] & 1);
    }
    return bits;
  }

  /** Adds a relay whose paths are triples: delay in samples, real gain, imaginary gain. */
  TestBranch relay(int role, double cfo, double... paths) {
    IqBuffer taps = new IqBuffer(TAPS);
    for (int p = 0; p < paths.length; p += 3) {
      for (int l = 0; l < TAPS; l++) {
        double pulse = WindowedSinc.value(l - PRECURSOR - paths[p], PRECURSOR, 4);
        taps.i()[l] += (float) (paths[p + 1] * pulse);
        taps.q()[l] += (float) (paths[p + 2] * pulse);
      }
    }
    IqBuffer sent = new IqBuffer(samples.length());
    code.modulate(role, bits, segments(), sent, LEAD, stride);
    IqBuffer heard = new IqBuffer(samples.length());
    Fir.filter(taps, TAPS, sent, TAPS + PRECURSOR, heard, TAPS, sent.length() - 2 * TAPS);
    Mixer.rotate(heard, 0, heard.length(), cfo, 0);
    Samples.addScaled(heard, 0, 1, 0, samples, 0, samples.length());
    List<IqBuffer> segmentTaps = new ArrayList<>();
    for (int s = 0; s < segments(); s++) {
      segmentTaps.add(new IqBuffer(TAPS));
      Mixer.rotate(taps, 0, segmentTaps.get(s), 0, TAPS, 0, cfo * start(s));
    }
    links.add(new TestLink(role, cfo, segmentTaps));
    return this;
  }

  int segments() {
    return bits.length / code.segmentBits();
  }

  @Override
  public IqBuffer samples() {
    return samples;
  }

  @Override
  public int start(int segment) {
    return LEAD + segment * stride;
  }

  @Override
  public float noisePower(int segment) {
    return noisePower;
  }

  @Override
  public int spanSamples() {
    return MAX_SPAN_SAMPLES;
  }

  @Override
  public List<Link> links() {
    return links;
  }
}
