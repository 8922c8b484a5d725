package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.scheme.AirCode;
import java.util.HashMap;
import java.util.Map;

/** All that one format takes on one link. An instance belongs to one thread. */
public final class FrameCodec {
  private final FrameFormat format;
  private final AirCode code;
  private final PayloadCoder coder;
  private final int link;

  /** The codecs of shorter segments, by their steps; all share one coder. */
  private final Map<Integer, FrameCodec> shortened = new HashMap<>();

  FrameCodec(FrameFormat format, AirCode code, int link) {
    this(format, code, link, new PayloadCoder(format, code));
  }

  private FrameCodec(FrameFormat format, AirCode code, int link, PayloadCoder coder) {
    this.format = format;
    this.code = code;
    this.link = link;
    this.coder = coder;
  }

  /** The codec whose segments are as long as those of a frame with this payload. */
  public FrameCodec fitted(int payloadBytes) {
    return coder.segmentBits(payloadBytes) == code.segmentBits()
        ? this
        : shortened.computeIfAbsent(
            coder.steps(payloadBytes),
            steps -> new FrameCodec(format, code.shortened(steps), link, coder));
  }

  public FrameFormat format() {
    return format;
  }

  public AirCode code() {
    return code;
  }

  public PayloadCoder coder() {
    return coder;
  }

  /** The bits of a segment over its samples and those of its pilot block. */
  public double codedBitsPerSample() {
    return (double) code.segmentBits() / layout(0).stride();
  }

  public Header header(int payloadBytes, int sequence) {
    return new Header(link, payloadBytes, sequence & 0xffff);
  }

  public BurstLayout layout(int payloadBytes) {
    return new BurstLayout(coder.segments(payloadBytes), code.segmentSamples());
  }
}
