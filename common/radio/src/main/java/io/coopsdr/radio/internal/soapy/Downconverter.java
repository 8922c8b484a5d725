package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Resampler;
import io.coopsdr.radio.RxBlock;
import java.util.stream.Stream;

/** Gathers a radio's chunks into blocks at the link's rate, and keeps their indices across gaps. */
final class Downconverter {
  private static final long WAIT_MILLIS = 100;

  private final Reception reception;
  private final double ratio;
  private final Resampler[] resamplers;
  private final RxBlock converted;
  private long nextRadioIndex;
  private int taken;

  /** The ratio is the radio's rate over the link's. */
  Downconverter(Reception reception, double ratio, int antennas) {
    this.reception = reception;
    this.ratio = ratio;
    resamplers =
        Stream.generate(() -> new Resampler(ratio, 1))
            .limit(ratio == 1 ? 0 : antennas)
            .toArray(Resampler[]::new);
    converted = new RxBlock(reception.chunkSamples() + 2, antennas);
  }

  /** Waits a while for samples, and then takes all that have come, up to a gap. */
  void read(RxBlock block) throws InterruptedException {
    block.filled(converted.firstSample() + taken, 0);
    while (block.count() < block.samples().length()) {
      if (taken == converted.count() && !load(block.count() == 0 ? WAIT_MILLIS : 0)) {
        return;
      }
      long index = converted.firstSample() + taken;
      if (block.count() == 0) {
        block.filled(index, 0);
      } else if (index != block.endSample()) {
        return;
      }
      int part = Math.min(converted.count() - taken, block.samples().length() - block.count());
      for (int n = 0; n < Math.min(block.antennas(), converted.antennas()); n++) {
        converted.samples(n).copyTo(taken, block.samples(n), block.count(), part);
      }
      taken += part;
      block.filled(block.firstSample(), block.count() + part);
    }
  }

  private boolean load(long waitMillis) throws InterruptedException {
    RxBlock chunk = reception.take(waitMillis);
    if (chunk == null) {
      return false;
    }
    long index = converted.endSample();
    if (chunk.firstSample() != nextRadioIndex) {
      index = Math.max(index + 1, Math.round(chunk.firstSample() / ratio));
      Stream.of(resamplers).forEach(Resampler::reset);
    }
    nextRadioIndex = chunk.endSample();
    int count = chunk.count();
    for (int n = 0; n < converted.antennas(); n++) {
      IqBuffer in = chunk.samples(n);
      if (ratio == 1) {
        in.copyTo(0, converted.samples(n), 0, count);
      } else {
        count = resamplers[n].process(in, 0, chunk.count(), converted.samples(n), 0);
      }
    }
    reception.recycle(chunk);
    converted.filled(index, count);
    taken = 0;
    return true;
  }
}
