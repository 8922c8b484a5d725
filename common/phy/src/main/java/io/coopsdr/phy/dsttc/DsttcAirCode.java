package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The code as a single-carrier waveform. Each segment is one terminated code word. */
final class DsttcAirCode implements AirCode {
  /** The bits of a segment on each axis. */
  static final int SEGMENT_BITS = 512;

  private final AirSettings settings;
  private final LaneKernels kernels;
  private final Encoder encoder;
  private final byte[] codeBits;
  private final double[] precisions = new double[8];
  private final List<SlopedBranch> sloped = new ArrayList<>();

  /** Made on first use, since a relay never needs its memory. */
  private @Nullable SegmentDetector detector;

  DsttcAirCode(AirSettings settings, LaneKernels kernels) {
    this.settings = settings;
    this.kernels = kernels;
    encoder = new Encoder(settings.code(), SymbolMap.BPSK);
    codeBits = new byte[SEGMENT_BITS + encoder.memory()];
  }

  @Override
  public int segmentBits() {
    return settings.axes() * SEGMENT_BITS;
  }

  @Override
  public int segmentSamples() {
    return PulseShaper.sampleCount(codeBits.length);
  }

  @Override
  public int windowSamples() {
    return Branch.MAX_SPAN_SAMPLES;
  }

  @Override
  public double maxCfoSpreadCyclesPerSample() {
    return 0.25;
  }

  @Override
  public void modulate(int role, byte[] bits, int segments, IqBuffer out, int offset, int stride) {
    for (int segment = 0; segment < segments; segment++) {
      int start = offset + segment * stride;
      shape(role, bits, segment * segmentBits(), out.i(), start);
      if (settings.axes() == 1) {
        Arrays.fill(out.q(), start, start + segmentSamples(), 0);
      } else {
        shape(role, bits, segment * segmentBits() + SEGMENT_BITS, out.q(), start);
        Samples.scale(out, start, segmentSamples(), (float) Math.sqrt(0.5));
      }
      Mixer.rotate(out, start, segmentSamples(), AirSettings.sweepCyclesPerSample(role), 0);
    }
  }

  /** Writes one code word on one axis. */
  private void shape(int role, byte[] bits, int first, float[] out, int start) {
    int feedback = settings.feedback();
    long window = 0, mask = encoder.maskOf(role);
    for (int k = 0; k < codeBits.length; k++) {
      window <<= 1;
      if (k < SEGMENT_BITS) {
        window |= (bits[first + k] ^ Long.bitCount(window & feedback)) & 1;
      }
      codeBits[k] = (byte) (Long.bitCount(window & mask) & 1);
    }
    PulseShaper.shape(codeBits, out, start);
  }

  @Override
  public void demodulate(Reception reception, float[] llrs) {
    detect(reception, null, false, llrs);
  }

  @Override
  public boolean demodulateRoughly(Reception reception, float[] llrs) {
    return detect(reception, null, settings.axes() == 1, llrs);
  }

  /** The priors are those of the first relay's symbols, if it sends the data itself. */
  @Override
  public boolean demodulateAgain(Reception reception, float[] priors, float[] llrs) {
    boolean systematic = settings.code().polynomial(0) == settings.feedback();
    if (systematic) {
      detect(reception, priors, false, llrs);
    }
    return systematic;
  }

  private boolean detect(
      Reception reception, float @Nullable [] priors, boolean rough, float[] llrs) {
    if (detector == null) {
      detector = new SegmentDetector(kernels, settings, SEGMENT_BITS);
    }
    List<Branch> branches = withSlopes(reception);
    boolean worse = false;
    for (int first = 0; first < reception.segments(); first += LANES) {
      int lanes = Math.min(LANES, reception.segments() - first);
      detector.detect(branches, first, lanes, priors, rough, llrs);
      worse |= detector.wasRough();
    }
    if (!branches.isEmpty() && reception.branches().get(0).isDetailed()) {
      weighParts(reception, llrs);
    }
    return worse;
  }

  /** The trellis takes a segment's noise as even; this corrects each part's bits by their own. */
  private void weighParts(Reception reception, float[] llrs) {
    int partBits = SEGMENT_BITS / precisions.length, length = segmentSamples();
    for (int segment = 0; segment < reception.segments(); segment++) {
      double meanNoise = 0;
      for (int part = 0; part < precisions.length; part++) {
        int from = part * length / precisions.length, to = (part + 1) * length / precisions.length;
        precisions[part] = 0;
        for (Branch branch : reception.branches()) {
          precisions[part] += 1 / branch.noisePower(segment, from, to);
        }
        meanNoise += 1 / precisions[part] / precisions.length;
      }
      for (int run = 0; run < settings.axes() * precisions.length; run++) {
        float weight = (float) (precisions[run % precisions.length] * meanNoise);
        int from = segment * segmentBits() + run * partBits;
        for (int n = from; n < from + partBits; n++) {
          llrs[n] *= weight;
        }
      }
    }
  }

  private List<Branch> withSlopes(Reception reception) {
    List<Branch> branches = new ArrayList<>(reception.branches());
    for (int n = 0;
        n < branches.size() && settings.tracking() && branches.get(n).isDetailed();
        n++) {
      if (n == sloped.size()) {
        sloped.add(new SlopedBranch(branches.get(n), segmentSamples()));
      }
      branches.set(n, sloped.get(n).of(branches.get(n), reception.segments()));
    }
    return branches;
  }
}
