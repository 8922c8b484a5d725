package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Scheme;
import java.util.zip.CRC32;

/**
 * The fields that every relay of a frame sends alike.
 *
 * @param link format version, scheme, relays, outer code, and segment shape or mode, in 15 bits
 */
public record Header(int link, int payloadBytes, int sequence) {
  /** The fields and their 16-bit check. */
  static final int BITS = 59;

  private static final int FIELD_BITS = BITS - 16;

  /** {@code code} is that of version 1, the only one whose header tells a shape. */
  static int linkOf(AirConfig config, FrameFormat format, AirCode code) {
    boolean first = format.mode() == null;
    FrameFormat.Code flagged = first ? FrameFormat.Code.CONVOLUTIONAL : FrameFormat.Code.LDPC;
    int shape = (7 * (code.segmentBits() / 16) + code.segmentSamples()) % 31;
    return (first ? FrameFormat.FIRST_VERSION : FrameFormat.VERSION_WITH_MODES)
        | config.scheme().airId() << 3
        | (config.relays() - 1) << 6
        | (format.code() == flagged ? 1 : 0) << 9
        | (first ? shape : format.modeNumber()) << 10;
  }

  static Header unpack(long word) {
    return new Header((int) word & 0x7fff, (int) (word >> 15) & 0xfff, (int) (word >> 27) & 0xffff);
  }

  /** The {@link #BITS} bits to send, the first lowest. */
  public long pack() {
    long fields = link | (long) payloadBytes << 15 | (long) sequence << 27;
    CRC32 crc = new CRC32();
    for (int shift = 0; shift < FIELD_BITS; shift += 8) {
      crc.update((int) (fields >> shift));
    }
    return fields | (crc.getValue() & 0xffff) << FIELD_BITS;
  }

  /** How this header's link differs from the one that a receiver is set to. */
  String describeBeside(int expectedLink) {
    int version = link & 7;
    if (version != FrameFormat.FIRST_VERSION && version != FrameFormat.VERSION_WITH_MODES) {
      return "frame format version " + version;
    }
    String scheme =
        Schemes.all().stream()
            .filter(known -> known.airId() == (link >> 3 & 7))
            .map(Scheme::name)
            .findFirst()
            .orElse("number " + (link >> 3 & 7));
    String start = "scheme " + scheme + ", relays " + ((link >> 6 & 7) + 1);
    if (version == FrameFormat.VERSION_WITH_MODES) {
      boolean ours = (link >> 3 & 63) == (expectedLink >> 3 & 63);
      return start + ", mode " + (link >> 10) + (ours ? ", which this release lacks" : "");
    }
    return start
        + ((link >> 9 & 1) == 1 ? ", with" : ", without")
        + " the outer code"
        + ((link ^ expectedLink) % (1 << 10) == 0 ? ", but other scheme options" : "");
  }
}
