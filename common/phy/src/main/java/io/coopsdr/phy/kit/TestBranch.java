package io.coopsdr.phy.kit;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.WindowedSinc;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A branch made by following the equation of {@link Branch}, with relays added one by one. */
public final class TestBranch implements Branch {
  private record TestLink(
      int role, double cfoCyclesPerSample, List<IqBuffer> perSegment, List<GainMotion> motions)
      implements Link {
    @Override
    public IqBuffer taps(int segment) {
      return perSegment.get(segment);
    }

    @Override
    public GainMotion motion(int segment) {
      return motions.get(segment);
    }
  }

  private final AirCode code;
  private final byte[] bits;
  private final int segments;
  private final int stride;
  private final IqBuffer samples;
  private final float noisePower;
  private final List<Link> links = new ArrayList<>();
  private double turnCyclesPerSegment = 0.137;
  private int span;
  private @Nullable Consumer<IqBuffer> mover;
  private double wanderPerSample;

  /** Noise alone, as long as the segments that {@code bits} fill. */
  public TestBranch(AirCode code, byte[] bits, double noisePower, long seed) {
    this.code = code;
    this.bits = bits;
    this.noisePower = (float) noisePower;
    segments = bits.length / code.segmentBits();
    stride = code.segmentSamples() + 2 * MARGIN_SAMPLES;
    samples = new IqBuffer(segments * stride);
    new GaussianNoise(seed).fill(samples, 0, samples.length(), noisePower);
  }

  /** Relays added from now on keep their phase, where otherwise each segment has a new one. */
  public TestBranch steady() {
    turnCyclesPerSegment = 0;
    return this;
  }

  /**
   * Relays added from now on have a gain that moves. For each segment the mover changes a run of
   * ones into that gain; the detector is told its first and last value, and the wander.
   */
  public TestBranch moving(double wanderPerSample, Consumer<IqBuffer> mover) {
    this.wanderPerSample = wanderPerSample;
    this.mover = mover;
    return this;
  }

  /** Adds a relay whose paths are triples: delay in samples, real gain, imaginary gain. */
  public TestBranch add(int role, double cfoCyclesPerSample, double... paths) {
    IqBuffer response = response(paths);
    IqBuffer sent = new IqBuffer(samples.length());
    code.modulate(role, bits, segments, sent, MARGIN_SAMPLES, stride);
    List<IqBuffer> perSegment = new ArrayList<>();
    List<GainMotion> motions = new ArrayList<>();
    for (int s = 0; s < segments; s++) {
      IqBuffer taps = new IqBuffer(TAPS);
      double phase = cfoCyclesPerSample * start(s) + turnCyclesPerSegment * s * (role + 1);
      Mixer.rotate(response, 0, taps, 0, TAPS, 0, phase);
      perSegment.add(taps);
      IqBuffer echo = new IqBuffer(code.segmentSamples() + TAPS);
      for (int l = 0; l < TAPS; l++) {
        if (Math.hypot(taps.i()[l], taps.q()[l]) > 1e-9) {
          Samples.addScaled(
              sent, start(s), taps.i()[l], taps.q()[l], echo, l, code.segmentSamples());
        }
      }
      Mixer.rotate(echo, 0, echo.length(), cfoCyclesPerSample, -PRECURSOR * cfoCyclesPerSample);
      motions.add(mover == null ? GainMotion.NONE : move(echo, mover));
      Samples.addScaled(echo, 0, 1, 0, samples, start(s) - PRECURSOR, echo.length());
    }
    links.add(new TestLink(role, cfoCyclesPerSample, perSegment, motions));
    return this;
  }

  /** The code's soft bits from this branch together with any others. */
  public float[] llrs(Branch... others) {
    List<Branch> branches = new ArrayList<>(List.of(others));
    branches.add(0, this);
    float[] llrs = new float[bits.length];
    code.demodulate(new Reception(segments, branches), llrs);
    return llrs;
  }

  /** How many of {@link #llrs} do not favour the bit that was sent. */
  public int wrongBits(Branch... others) {
    float[] llrs = llrs(others);
    return (int)
        IntStream.range(0, llrs.length).filter(n -> !(llrs[n] * (2 * bits[n] - 1) > 0)).count();
  }

  private GainMotion move(IqBuffer echo, Consumer<IqBuffer> mover) {
    IqBuffer gains = new IqBuffer(echo.length());
    Arrays.fill(gains.i(), 1);
    mover.accept(gains);
    int last = echo.length() - 1;
    // The taps have the phase that the two ends suggest, as they do in the real receiver.
    double radians = Math.atan2(gains.q()[0] + gains.q()[last], gains.i()[0] + gains.i()[last]);
    Mixer.rotate(gains, 0, gains.length(), 0, -radians / (2 * Math.PI));
    Samples.multiply(echo, 0, gains, 0, echo, 0, echo.length());
    return new GainMotion(
        new GainMotion.Edge(gains.i()[0], gains.q()[0], 0),
        new GainMotion.Edge(gains.i()[last], gains.q()[last], 0),
        wanderPerSample);
  }

  private IqBuffer response(double[] paths) {
    IqBuffer taps = new IqBuffer(TAPS);
    for (int p = 0; p < paths.length; p += 3) {
      span = Math.max(span, (int) Math.ceil(paths[p]));
      for (int l = 0; l < TAPS; l++) {
        double pulse = WindowedSinc.value(l - PRECURSOR - paths[p], PRECURSOR, 4);
        taps.i()[l] += (float) (paths[p + 1] * pulse);
        taps.q()[l] += (float) (paths[p + 2] * pulse);
      }
    }
    return taps;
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
