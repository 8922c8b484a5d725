package io.coopsdr.phy.amplify.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/** The latest samples of a stream, by their index. All others read as silence. */
final class Past {
  /**
   * How long after its end a frame may be reported: it waits behind a false header, which can claim
   * 4095 bytes at the lowest rate.
   */
  static final int REPORT_DELAY_SAMPLES = 1 << 17;

  private final IqBuffer ring;
  private long end;

  Past(int capacity) {
    ring = new IqBuffer(capacity);
  }

  /** The index after the latest sample. */
  long end() {
    return end;
  }

  void push(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      int part = untilWrap(end, count - done);
      Samples.sanitize(samples, offset + done, ring, place(end), part);
      end += part;
      done += part;
    }
  }

  void skip(long count) {
    end += count;
    for (long at = end - Math.min(count, ring.length()); at < end; ) {
      int part = untilWrap(at, end - at);
      ring.clear(place(at), part);
      at += part;
    }
  }

  void read(long from, IqBuffer out, int outOffset, int count) {
    out.clear(outOffset, count);
    long to = Math.min(from + count, end);
    for (long at = Math.max(from, end - ring.length()); at < to; ) {
      int part = untilWrap(at, to - at);
      ring.copyTo(place(at), out, outOffset + (int) (at - from), part);
      at += part;
    }
  }

  private int place(long index) {
    return Math.floorMod(index, ring.length());
  }

  private int untilWrap(long index, long count) {
    return (int) Math.min(count, ring.length() - place(index));
  }
}
