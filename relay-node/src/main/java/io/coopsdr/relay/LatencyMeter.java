package io.coopsdr.relay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.HdrHistogram.Histogram;

/** The time from the arrival of the block that holds a frame's last sample to its burst. */
final class LatencyMeter {
  private static final int REMEMBERED_BLOCKS = 64;
  private static final long MAX_MICROS = 60_000_000;

  private final Histogram micros = new Histogram(MAX_MICROS, 3);
  private final long[] endSamples = new long[REMEMBERED_BLOCKS];
  private final long[] arrivalNanos = new long[REMEMBERED_BLOCKS];
  private long blocks;

  void blockArrived(long endSample) {
    int slot = (int) (blocks++ % REMEMBERED_BLOCKS);
    endSamples[slot] = endSample;
    arrivalNanos[slot] = System.nanoTime();
  }

  /** Records a burst that is ready now, for the frame that ended at this sample. */
  void burstReady(long frameEndSample) {
    long block = blocks - 1;
    while (block > Math.max(0, blocks - REMEMBERED_BLOCKS)
        && endSamples[(int) ((block - 1) % REMEMBERED_BLOCKS)] >= frameEndSample) {
      block--;
    }
    long nanos = System.nanoTime() - arrivalNanos[(int) (block % REMEMBERED_BLOCKS)];
    micros.recordValue(Math.min(nanos / 1000, MAX_MICROS));
  }

  void report(ObjectNode latency) {
    latency
        .put("median", micros.getValueAtPercentile(50))
        .put("p999", micros.getValueAtPercentile(99.9))
        .put("max", micros.getMaxValue());
  }
}
