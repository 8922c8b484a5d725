package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads binary samples from the stretches of a file that its container points out. */
final class BinaryReader implements SampleReader {
  /**
   * A stretch of samples.
   *
   * @param headerBytes other bytes before it
   * @param bytes its length, or {@link ByteSource#UNKNOWN} if it runs to the end
   * @param lostSamples samples that the recorder lost just before it
   */
  record Extent(long headerBytes, long bytes, long lostSamples) {}

  /** Finds each stretch once the one before has been read. */
  interface Extents {
    @Nullable Extent next() throws IOException;

    static Extents of(List<Extent> list) {
      Iterator<Extent> rest = list.iterator();
      return () -> rest.hasNext() ? rest.next() : null;
    }

    static Extents single(long bytes) {
      return of(List.of(new Extent(0, bytes, 0)));
    }
  }

  private final ByteSource source;
  private final Extents extents;
  private final SampleFormat format;
  private final int antennas;
  private final int stride;
  private final int channelOffset;
  private final Consumer<String> warnings;
  private long bytesLeft;
  private long nextSample;
  private boolean ended;

  /**
   * Reads {@code antennas} of the interleaved channels, from {@code channel} on, counted from 0.
   */
  BinaryReader(
      ByteSource source,
      Extents extents,
      SampleFormat format,
      int channel,
      int antennas,
      int channels,
      Consumer<String> warnings) {
    this.source = source;
    this.antennas = antennas;
    this.extents = extents;
    this.format = format;
    this.stride = channels * format.bytesPerSample();
    this.channelOffset = channel * format.bytesPerSample();
    this.warnings = warnings;
  }

  @Override
  public boolean read(RxBlock block) throws IOException {
    while (!ended && bytesLeft < stride) {
      nextExtent();
    }
    if (ended) {
      return false;
    }
    ByteBuffer bytes = source.peek(stride);
    int count =
        (int) Math.min(block.samples().length(), Math.min(bytesLeft, bytes.remaining()) / stride);
    if (count == 0) {
      ended = true;
      if (bytesLeft != ByteSource.UNKNOWN) {
        warnings.accept(
            "truncated: at least "
                + (bytesLeft - bytes.remaining())
                + " bytes are missing at the end");
      } else if (bytes.hasRemaining()) {
        warnOfPartialSample(bytes.remaining());
      }
      return false;
    }
    for (int a = 0; a < Math.min(block.antennas(), antennas); a++) {
      int first = bytes.position() + channelOffset + a * format.bytesPerSample();
      format.decode(bytes, first, stride, block.samples(a), 0, count);
    }
    bytes.position(bytes.position() + count * stride);
    if (bytesLeft != ByteSource.UNKNOWN) {
      bytesLeft -= (long) count * stride;
    }
    block.filled(nextSample, count);
    nextSample += count;
    return true;
  }

  private void nextExtent() throws IOException {
    long leftOver = bytesLeft;
    source.skip(leftOver);
    Extent extent = extents.next();
    if (extent == null) {
      ended = true;
      if (leftOver > 0) {
        warnOfPartialSample(leftOver);
      }
    } else {
      source.skip(extent.headerBytes());
      bytesLeft = extent.bytes();
      nextSample += extent.lostSamples();
    }
  }

  private void warnOfPartialSample(long bytes) {
    warnings.accept(
        "truncated, or not "
            + format
            + ": the last sample has "
            + bytes
            + " of its "
            + stride
            + " bytes");
  }
}
