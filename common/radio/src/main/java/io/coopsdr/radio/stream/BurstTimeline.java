package io.coopsdr.radio.stream;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio.Counters;
import io.coopsdr.radio.RxBlock;
import java.util.ArrayDeque;
import java.util.Deque;

/** Turns bursts at sample indexes into one unbroken stream, with zeros between them. */
final class BurstTimeline {
  private static final int MAX_QUEUED_SAMPLES = 8 << 20;

  private record Burst(IqBuffer samples, long start) {
    long end() {
      return start + samples.length();
    }
  }

  private final Deque<Burst> queue = new ArrayDeque<>();
  private long position;
  private long queuedSamples;
  private long bursts;
  private long lateBursts;

  /** Queues a copy, unless the stream has passed its start or the queue is full. */
  synchronized void add(IqBuffer burst, int count, long atSample) {
    bursts++;
    if (atSample < end() || queuedSamples + count > MAX_QUEUED_SAMPLES) {
      lateBursts++;
      return;
    }
    IqBuffer copy = new IqBuffer(count);
    burst.copyTo(0, copy, 0, count);
    queue.add(new Burst(copy, atSample));
    queuedSamples += count;
  }

  /** The index after the last burst, or after the last sample given if that is later. */
  synchronized long end() {
    return queue.isEmpty() ? position : queue.getLast().end();
  }

  /** Fills {@code out} with the next samples before {@code until}; false if there are none. */
  synchronized boolean render(long until, RxBlock out) {
    if (until <= position) {
      return false;
    }
    int count = (int) Math.min(until - position, out.samples().length());
    long end = position + count;
    out.samples().clear(0, count);
    while (!queue.isEmpty() && queue.getFirst().start() < end) {
      Burst burst = queue.getFirst();
      long from = Math.max(position, burst.start());
      int overlap = (int) (Math.min(end, burst.end()) - from);
      burst
          .samples()
          .copyTo((int) (from - burst.start()), out.samples(), (int) (from - position), overlap);
      if (burst.end() > end) {
        break;
      }
      queuedSamples -= queue.removeFirst().samples().length();
    }
    out.filled(position, count);
    position = end;
    return true;
  }

  /** Drops the bursts that are still waiting. */
  synchronized void clear() {
    queue.clear();
    queuedSamples = 0;
  }

  synchronized Counters counters(long gaps, long samplesLost) {
    return new Counters(bursts, lateBursts, gaps, samplesLost, 0);
  }
}
