package io.coopsdr.phy.air.internal.residual;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.dsp.internal.Oscillator;

/**
 * One antenna's stream, less everything that has been recognised in it, so that each relay is
 * measured with the others out of the way. The samples are never handed out: only {@link #subtract}
 * and {@link #restore} change them.
 */
public final class Residual {
  /** The longest stretch handled at once: a preamble, which is longer than any segment. */
  private static final int MAX_LENGTH = BurstLayout.PREAMBLE_SAMPLES;

  private final int antenna;
  private final Timeline stream = new Timeline();
  private final Oscillator down = new Oscillator();
  private final Oscillator up = new Oscillator();
  private final IqBuffer padded = new IqBuffer(MAX_LENGTH + 3 * TAPS);
  private final IqBuffer work = new IqBuffer(MAX_LENGTH + 2 * TAPS);
  private final IqBuffer run = new IqBuffer(TAPS);

  /**
   * A stretch of a known waveform.
   *
   * @param offset where it lies in {@code samples}
   * @param position where it lies in the burst
   */
  public record Stretch(IqBuffer samples, int offset, int length, int position) {}

  public Residual(int antenna) {
    this.antenna = antenna;
  }

  /** Counted from 0. */
  public int antenna() {
    return antenna;
  }

  /** One past the last sample. */
  public long end() {
    return stream.end();
  }

  /** Forgets everything but some silence that leads up to the next sample's index. */
  public void restart(long nextSample, int silence) {
    stream.restart(nextSample - silence);
    stream.extend(silence, nextSample - silence);
    stream.samples().clear(0, silence);
  }

  /** Becomes a copy of another stream from a sample on. */
  public void load(Residual other, long from) {
    stream.load(other.stream, from);
  }

  /** Appends a whole buffer. Samples before {@code keepFrom} may be dropped. */
  public void append(IqBuffer block, long keepFrom) {
    int at = stream.extend(block.length(), keepFrom);
    block.copyTo(0, stream.samples(), at, block.length());
  }

  /** Takes out what the taps and the carrier make of a stretch. */
  public void subtract(Carrier carrier, Stretch x, IqBuffer taps, int tapOffset) {
    add(carrier, x, taps, tapOffset, -1, stream.samples(), stream.at(carrier.origin()));
  }

  /** The same, and adds what it took to a record whose first sample is the carrier's origin. */
  public void subtract(Carrier carrier, Stretch x, IqBuffer taps, IqBuffer taken) {
    add(carrier, x, taps, 0, -1, stream.samples(), stream.at(carrier.origin()));
    int first = Taps.first(taps, 0), count = Taps.end(taps, 0) - first;
    if (count > 0) {
      Samples.addScaled(
          work, 0, 1, 0, taken, x.position() + first, wholeVectors(x.length() + count - 1));
    }
  }

  /** Puts back what a record says was taken. */
  public void restore(long origin, IqBuffer taken) {
    Samples.addScaled(taken, 0, 1, 0, stream.samples(), stream.at(origin), taken.length());
  }

  /** out[index] = Σ_n y[origin + n] conj(x[n]) for {@code count} samples from {@code first}. */
  public void project(long origin, IqBuffer x, int first, int count, IqBuffer out, int index) {
    Samples.dot(stream.samples(), stream.at(origin) + first, x, first, count, out, index);
  }

  /** Undoes {@link #subtract}. */
  public void restore(Carrier carrier, Stretch x, IqBuffer taps, int tapOffset) {
    add(carrier, x, taps, tapOffset, 1, stream.samples(), stream.at(carrier.origin()));
  }

  /** Undoes {@link #subtract} in a copy that begins at the sample {@code from}. */
  public void restoreInCopy(
      Carrier carrier, Stretch x, IqBuffer taps, int tapOffset, IqBuffer copy, long from) {
    add(carrier, x, taps, tapOffset, 1, copy, (int) (carrier.origin() - from));
  }

  public void copy(long from, int count, IqBuffer out) {
    stream.samples().copyTo(stream.at(from), out, 0, count);
  }

  /** Copies consecutive windows into the lanes of a batch. */
  public void copyToLanes(long from, int length, int windows, IqBuffer lanes) {
    Transpose.gather(stream.samples(), stream.at(from), length, length, windows, lanes, windows);
  }

  /** Copies with an offset removed, whose phase at the first sample is {@code cycles}. */
  public void derotate(
      long from, int count, double cfoCyclesPerSample, double cycles, IqBuffer out) {
    down.rotate(stream.samples(), stream.at(from), out, 0, count, -cfoCyclesPerSample, -cycles, 1);
  }

  /** Copies with an offset removed and a gain applied. */
  public void level(long from, int count, double cfoCyclesPerSample, float gain, IqBuffer out) {
    down.rotate(stream.samples(), stream.at(from), out, 0, count, -cfoCyclesPerSample, 0, gain);
  }

  /** The mean of |x|² over a stretch. */
  public double power(long from, int count) {
    return Samples.energy(stream.samples(), stream.at(from), count) / count;
  }

  /** out[b] = Σ_n y[n + period] conj(y[n]) over each of {@code count} periods in a row. */
  public void correlateWithItself(long from, int period, int count, IqBuffer out) {
    Correlator.delayed(stream.samples(), stream.at(from), period, period, count, out, 0);
  }

  /** out[outOffset + l] = Σ_n y[n + l] conj(x[n]) for the taps l from {@code firstTap}. */
  public void correlate(
      Carrier carrier, Stretch x, int firstTap, int taps, IqBuffer out, int outOffset) {
    load(carrier, x.position() + firstTap, x.length() + taps);
    Correlator.cross(x.samples(), x.offset(), x.length(), work, 0, taps, out, outOffset + firstTap);
  }

  /** The same with y taken as zero outside the {@code count} samples from {@code from}. */
  public void correlateWithin(
      long from, int count, Carrier carrier, Stretch x, int firstTap, int taps, IqBuffer out) {
    int length = x.length() + taps,
        skipped = (int) (from - carrier.origin()) - x.position() - firstTap;
    load(carrier, x.position() + firstTap, length);
    int end = Math.max(0, Math.min(skipped + count, length));
    work.clear(0, Math.max(0, Math.min(skipped, length)));
    work.clear(end, length - end);
    Correlator.cross(x.samples(), x.offset(), x.length(), work, 0, taps, out, firstTap);
  }

  /** out[n] = Σ_l conj(h[l]) y[position + n + l]: a rake receiver. */
  public void matchedFilter(
      Carrier carrier, IqBuffer taps, int position, int length, IqBuffer out) {
    int first = Taps.first(taps, 0), count = Math.max(Taps.end(taps, 0) - first, 0);
    load(carrier, position + first, length + count);
    Correlator.cross(taps, first, count, work, 0, length, out, 0);
  }

  /** Rounds up, to spare the kernels their scalar tails. */
  public static int wholeVectors(int count) {
    return (count + 15) & -16;
  }

  private void load(Carrier carrier, int position, int length) {
    double cfo = carrier.cfoCyclesPerSample();
    derotate(carrier.origin() + position, wholeVectors(length), cfo, cfo * position, work);
  }

  private void add(
      Carrier carrier,
      Stretch x,
      IqBuffer taps,
      int tapOffset,
      float sign,
      IqBuffer out,
      int origin) {
    int first = Taps.first(taps, tapOffset), count = Taps.end(taps, tapOffset) - first;
    if (count <= 0) {
      return;
    }
    int length = wholeVectors(x.length() + count - 1), position = x.position() + first;
    x.samples().copyTo(x.offset(), padded, TAPS, x.length());
    padded.clear(TAPS + x.length(), length - x.length());
    taps.copyTo(tapOffset + first, run, 0, count);
    Fir.filter(run, count, padded, TAPS, work, 0, length);
    double cfo = carrier.cfoCyclesPerSample();
    up.rotate(work, 0, work, 0, length, cfo, cfo * position, 1);
    Samples.addScaled(work, 0, sign, 0, out, origin + position, length);
  }
}
