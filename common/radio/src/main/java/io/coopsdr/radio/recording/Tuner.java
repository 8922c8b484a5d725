package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Resampler;
import io.coopsdr.radio.RxBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** Brings a signal somewhere within a recording to 0 Hz and to the modem's sample rate. */
public final class Tuner {
  private static final int MAX_UPSAMPLING = 16;

  private final double recordingRateHz;
  private final double modemRateHz;
  private final double offsetHz;
  private final double ratio;

  /** One for each antenna met so far, or none if the rates agree. */
  private final List<Resampler> resamplers = new ArrayList<>();

  /** From the output index after each gap, the output samples that were lost before it. */
  private final NavigableMap<Long, Long> lostBefore = new ConcurrentSkipListMap<>(Map.of(0L, 0L));

  private double phaseCycles;
  private long inputCount;
  private long outputCount;
  private long outputLost;

  /** The signal lies {@code offsetHz} above the centre of the recording. */
  public Tuner(double recordingRateHz, double modemRateHz, double offsetHz) {
    if (!(recordingRateHz > 0 && modemRateHz > 0)) {
      throw new BadInputException("a sample rate must be above 0");
    } else if (modemRateHz > MAX_UPSAMPLING * recordingRateHz) {
      throw new BadInputException(
          String.format(
              "a recording at %.0f S/s is too narrow for a link at %.0f S/s; check both rates",
              recordingRateHz, modemRateHz));
    } else if (Math.abs(offsetHz) > recordingRateHz / 2) {
      throw new BadInputException(
          String.format(
              "the signal would lie %.0f Hz from the centre, but the recording spans only %.0f Hz"
                  + " either side; check the offset and the recording's rate",
              offsetHz, recordingRateHz / 2));
    }
    this.recordingRateHz = recordingRateHz;
    this.modemRateHz = modemRateHz;
    this.offsetHz = offsetHz;
    ratio = modemRateHz / recordingRateHz;
    if (ratio != 1) {
      resamplers.add(new Resampler(recordingRateHz, modemRateHz));
    }
  }

  public double recordingRateHz() {
    return recordingRateHz;
  }

  public double modemRateHz() {
    return modemRateHz;
  }

  public double offsetHz() {
    return offsetHz;
  }

  /** The position in the file of a sample of the tuned stream. Any thread may ask. */
  public long fileSample(long tunedSample) {
    Map.Entry<Long, Long> gap = lostBefore.floorEntry(tunedSample);
    long kept = tunedSample - (gap == null ? 0 : gap.getValue());
    Map.Entry<Long, Long> next = lostBefore.higherEntry(tunedSample);
    // A sample within a gap is placed where the file resumes.
    return Math.round(
        (next == null ? kept : Math.min(kept, next.getKey() - next.getValue())) / ratio);
  }

  /** The first {@code count} of some samples, tuned as a recording of their own. */
  public IqBuffer tuneExcerpt(IqBuffer samples, int count) {
    RxBlock in = new RxBlock(count);
    samples.copyTo(0, in.samples(), 0, count);
    in.filled(0, count);
    RxBlock out = resamples() ? new RxBlock((int) (count * ratio) + 3) : in;
    new Tuner(recordingRateHz, modemRateHz, offsetHz).process(in, out);
    IqBuffer tuned = new IqBuffer(out.count());
    out.samples().copyTo(0, tuned, 0, out.count());
    return tuned;
  }

  boolean resamples() {
    return !resamplers.isEmpty();
  }

  /** The largest input that fits, when tuned, in a block of {@code outputCapacity}. */
  int inputCapacity(int outputCapacity) {
    return (int) Math.min(outputCapacity, (outputCapacity - 2) / ratio);
  }

  /** Tunes {@code in}, which it changes, into {@code out}: the same block unless it resamples. */
  void process(RxBlock in, RxBlock out) {
    long lost = Math.round((in.firstSample() - inputCount) * ratio);
    if (lost != outputLost) {
      outputLost = lost;
      lostBefore.put(outputCount + lost, lost);
    }
    inputCount += in.count();
    double startCycles = phaseCycles;
    int count = in.count();
    for (int a = 0; a < in.antennas(); a++) {
      if (offsetHz != 0) {
        phaseCycles =
            Mixer.rotate(in.samples(a), 0, in.count(), -offsetHz / recordingRateHz, startCycles);
      }
      if (resamples()) {
        count = resampler(a).process(in.samples(a), 0, in.count(), out.samples(a), 0);
      }
    }
    fill(out, count);
  }

  private Resampler resampler(int antenna) {
    if (antenna == resamplers.size()) {
      resamplers.add(new Resampler(recordingRateHz, modemRateHz));
    }
    return resamplers.get(antenna);
  }

  /** Gives the samples that the filter still holds at the end. */
  void finish(RxBlock out) {
    int count = 0;
    for (int a = 0; a < resamplers.size(); a++) {
      count = resamplers.get(a).flush(out.samples(a), 0);
    }
    fill(out, count);
  }

  private void fill(RxBlock out, int count) {
    out.filled(outputCount + outputLost, count);
    outputCount += count;
  }
}
