package io.coopsdr.radio.recording;

import io.coopsdr.radio.recording.BinaryReader.Extent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stretch of a SigMF dataset. The global index is -1 where the file gives none. */
record SigmfCapture(long start, long globalIndex, long headerBytes, @Nullable Instant time) {
  /** Small enough that no sum or product of indexes and sizes overflows. */
  static final long MAX_INDEX = 1L << 48;

  /**
   * Where the samples lie in {@code dataBytes}, at {@code stride} bytes a sample.
   *
   * @param offset the dataset's {@code core:offset}
   * @param times is given the time of each capture that has one and no global index
   */
  static List<Extent> extents(
      List<SigmfCapture> captures,
      long offset,
      long dataBytes,
      int stride,
      TimeMarks times,
      Consumer<String> warnings) {
    long left = dataBytes;
    // The specification can be read both ways: indexes that count core:offset, or that do not.
    long origin = !captures.isEmpty() && captures.get(0).start() >= offset ? offset : 0;
    List<Extent> extents = new ArrayList<>();
    SigmfCapture last = new SigmfCapture(origin, -1, 0, null);
    Instant startTime = captures.isEmpty() ? null : captures.get(0).time();
    // How far the stream has run ahead of the file. An absent global index is the sample start.
    long lead = captures.isEmpty() ? 0 : lead(captures.get(0), 0);
    long lost = 0;
    long lostInAll = 0;
    for (SigmfCapture capture : captures) {
      long samples = capture.start() - last.start();
      if (last.headerBytes() + samples * stride > left) {
        warnings.accept(
            "truncated: a capture starts at sample " + capture.start() + ", past the end");
        break;
      }
      extents.add(new Extent(last.headerBytes(), samples * stride, lost));
      left -= last.headerBytes() + samples * stride;
      lost = Math.min(Math.max(0, lead(capture, lead) - lead), MAX_INDEX - lostInAll);
      lead = lead(capture, lead);
      lostInAll += lost;
      if (startTime != null && capture.time() != null && capture.globalIndex() < 0) {
        times.mark(
            capture.start() - origin + lostInAll, Duration.between(startTime, capture.time()));
      }
      last = capture;
    }
    extents.add(new Extent(last.headerBytes(), Math.max(0, left - last.headerBytes()), lost));
    return extents;
  }

  private static long lead(SigmfCapture capture, long leadBefore) {
    return capture.globalIndex() < 0
        ? leadBefore
        : Math.min(capture.globalIndex(), 1L << 62) - capture.start();
  }
}
