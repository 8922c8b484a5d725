package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The code as a single-carrier waveform. Each segment is one terminated code word. */
final class DsttcAirCode implements AirCode {
  static final int SEGMENT_BITS = 512;

  private final AirSettings settings;
  private final LaneKernels kernels;
  private final Encoder encoder;
  private final byte[] codeBits;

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
    return SEGMENT_BITS;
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
    int feedback = settings.feedback();
    for (int segment = 0; segment < segments; segment++) {
      long window = 0;
      for (int k = 0; k < codeBits.length; k++) {
        window <<= 1;
        if (k < SEGMENT_BITS) {
          window |= (bits[segment * SEGMENT_BITS + k] ^ Long.bitCount(window & feedback)) & 1;
        }
        codeBits[k] = (byte) encoder.symbol(role, window);
      }
      int start = offset + segment * stride;
      PulseShaper.shape(codeBits, out.i(), start);
      Arrays.fill(out.q(), start, start + segmentSamples(), 0);
      Mixer.rotate(out, start, segmentSamples(), AirSettings.sweepCyclesPerSample(role), 0);
    }
  }

  @Override
  public void demodulate(Reception reception, float[] llrs) {
    if (detector == null) {
      detector = new SegmentDetector(kernels, settings, encoder, SEGMENT_BITS);
    }
    for (int first = 0; first < reception.segments(); first += LANES) {
      int lanes = Math.min(LANES, reception.segments() - first);
      detector.detect(reception.branches(), first, lanes, llrs);
    }
  }
}
