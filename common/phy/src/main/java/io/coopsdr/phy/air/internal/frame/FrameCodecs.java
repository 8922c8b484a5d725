package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;
import org.jspecify.annotations.Nullable;

/** The formats that a receiver reads, by the headers that announce them. */
public final class FrameCodecs {
  private final FrameCodec configured;

  public FrameCodecs(AirConfig config) {
    configured = new FrameCodec(config, FrameFormat.of(config));
  }

  /** The codec of a frame's format, or null if the frame belongs to another link. */
  public @Nullable FrameCodec of(Header header) {
    return header.link() == configured.link() ? configured : null;
  }

  /** How the link of a header that has no codec differs from this one. */
  public String describeForeign(Header header) {
    return header.describeBeside(configured.link());
  }
}
