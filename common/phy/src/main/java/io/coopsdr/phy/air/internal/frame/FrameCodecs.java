package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Options;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The formats of one link: version 1 as it is configured, and every mode of its scheme. A format's
 * codec is made when it is first needed. An instance belongs to one thread.
 */
public final class FrameCodecs {
  private final AirConfig config;
  private final Options options;
  private final AirCode firstVersionCode;
  private final int firstVersionLink;
  private final Map<Integer, FrameFormat> formatsByLink = new HashMap<>();
  private final Map<FrameFormat, FrameCodec> codecs = new HashMap<>();

  /** Modes that differ only in their rate share a detector, and so its memory. */
  private final Map<Constellation, AirCode> codes = new EnumMap<>(Constellation.class);

  public FrameCodecs(AirConfig config) {
    this.config = config;
    options = new Options(config.scheme().airOptions(), config.options());
    firstVersionCode = config.scheme().airCode(config.relays(), options);
    firstVersionLink = admit(FrameFormat.of(config.withMode(Mode.FORMAT_1)));
    for (Mode mode : config.scheme().modes()) {
      FrameFormat format = new FrameFormat(mode, FrameFormat.Code.LDPC);
      admit(format);
      if (format.hasConvolutionalTwin()) {
        admit(format.convolutional());
      }
    }
    of(FrameFormat.of(config));
  }

  /** The codec of a frame's format, or null if the frame belongs to another link. */
  public @Nullable FrameCodec of(Header header) {
    FrameFormat format = formatsByLink.get(header.link());
    return format == null ? null : of(format).fitted(header.payloadBytes());
  }

  public FrameCodec of(FrameFormat format) {
    return codecs.computeIfAbsent(format, this::newCodec);
  }

  /** How the link of a header that has no codec differs from this one. */
  public String describeForeign(Header header) {
    return header.describeBeside(firstVersionLink);
  }

  private int admit(FrameFormat format) {
    formatsByLink.put(link(format), format);
    return link(format);
  }

  private int link(FrameFormat format) {
    return Header.linkOf(config, format, firstVersionCode);
  }

  private FrameCodec newCodec(FrameFormat format) {
    Mode mode = format.mode();
    AirCode code =
        mode == null
            ? firstVersionCode
            : codes.computeIfAbsent(
                mode.modulation(),
                modulation -> config.scheme().airCode(config.relays(), options, modulation));
    return new FrameCodec(format, code, link(format));
  }
}
