package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Burst.TAPS;

import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;

/** Puts known waveforms through a burst's channel, to take them out of a stream or to find them. */
final class Canceller {
  /** The longest stretch handled at once: a preamble, which is longer than any segment. */
  private static final int MAX_LENGTH = BurstLayout.PREAMBLE_SAMPLES;

  private final IqBuffer padded = new IqBuffer(MAX_LENGTH + 3 * TAPS);
  private final IqBuffer work = new IqBuffer(MAX_LENGTH + 2 * TAPS);
  private final IqBuffer run = new IqBuffer(TAPS);

  /**
   * A stretch of a known waveform.
   *
   * @param offset where it lies in {@code samples}
   * @param position where it lies in the burst
   */
  record Stretch(IqBuffer samples, int offset, int length, int position) {}

  /** Adds {@code sign} times what the taps and the burst's carrier make of a stretch. */
  void add(Burst burst, Stretch x, IqBuffer taps, int tapOffset, float sign, Timeline stream) {
    int first = Taps.first(taps, tapOffset), count = Taps.end(taps, tapOffset) - first;
    if (count <= 0) {
      return;
    }
    int length = wholeVectors(x.length() + count - 1), position = x.position() + first;
    x.samples().copyTo(x.offset(), padded, TAPS, x.length());
    padded.clear(TAPS + x.length(), length - x.length());
    taps.copyTo(tapOffset + first, run, 0, count);
    Fir.filter(run, count, padded, TAPS, work, 0, length);
    double cfo = burst.cfoCyclesPerSample;
    Mixer.rotate(work, 0, length, cfo, cfo * position);
    Samples.addScaled(
        work, 0, sign, 0, stream.samples(), stream.at(burst.origin + position), length);
  }

  /** out[outOffset + l] = Σ_n y[n + l] conj(x[n]) for the taps l from {@code firstTap}. */
  void correlate(
      Burst burst,
      Stretch x,
      int firstTap,
      int taps,
      Timeline stream,
      IqBuffer out,
      int outOffset) {
    derotate(burst, x.position() + firstTap, x.length() + taps, stream);
    Correlator.cross(x.samples(), x.offset(), x.length(), work, 0, taps, out, outOffset + firstTap);
  }

  /** out[n] = Σ_l conj(h[l]) y[position + n + l] with the preamble's taps: a rake receiver. */
  void matchedFilter(Burst burst, int position, int length, Timeline stream, IqBuffer out) {
    int first = Taps.first(burst.taps, 0), count = Math.max(Taps.end(burst.taps, 0) - first, 0);
    derotate(burst, position + first, length + count, stream);
    Correlator.cross(burst.taps, first, count, work, 0, length, out, 0);
  }

  private void derotate(Burst burst, int position, int length, Timeline stream) {
    double cfo = burst.cfoCyclesPerSample;
    int from = stream.at(burst.origin + position);
    Mixer.rotate(stream.samples(), from, work, 0, wholeVectors(length), -cfo, -cfo * position);
  }

  /** Rounds up, to spare the kernels their scalar tails. */
  static int wholeVectors(int count) {
    return (count + 15) & -16;
  }
}
