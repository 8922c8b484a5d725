package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;

/** All that one format takes on one link. An instance belongs to one thread. */
public final class FrameCodec {
  private final AirCode code;
  private final PayloadCoder coder;
  private final int link;

  public FrameCodec(AirConfig config, FrameFormat format) {
    Scheme scheme = config.scheme();
    code = scheme.airCode(config.relays(), new Options(scheme.airOptions(), config.options()));
    coder = new PayloadCoder(format.newOuterCode(), code.segmentBits());
    link = Header.linkOf(config, format, code);
  }

  public AirCode code() {
    return code;
  }

  public PayloadCoder coder() {
    return coder;
  }

  public Header header(int payloadBytes, int sequence) {
    return new Header(link, payloadBytes, sequence & 0xffff);
  }

  public BurstLayout layout(int payloadBytes) {
    return new BurstLayout(coder.segments(payloadBytes), code.segmentSamples());
  }

  int link() {
    return link;
  }
}
