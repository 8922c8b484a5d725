package io.coopsdr.phy.air;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Scheme;
import java.util.zip.CRC32;

/**
 * The fields that every relay of a frame sends alike.
 *
 * @param mode format version, scheme, relays, outer code and segment shape, in 15 bits
 */
record Header(int mode, int payloadBytes, int sequence) {
  static final int FORMAT_VERSION = 1;

  /** The fields and their 16-bit check. */
  static final int BITS = 59;

  private static final int FIELD_BITS = BITS - 16;

  static int modeOf(AirConfig config, AirCode code) {
    int shape = (7 * (code.segmentBits() / 16) + code.segmentSamples()) % 31;
    return FORMAT_VERSION
        | config.scheme().airId() << 3
        | (config.relays() - 1) << 6
        | (config.outerCode() ? 1 : 0) << 9
        | shape << 10;
  }

  static Header unpack(long word) {
    return new Header((int) word & 0x7fff, (int) (word >> 15) & 0xfff, (int) (word >> 27) & 0xffff);
  }

  /** The {@link #BITS} bits to send, the first lowest. */
  long pack() {
    long fields = mode | (long) payloadBytes << 15 | (long) sequence << 27;
    CRC32 crc = new CRC32();
    for (int shift = 0; shift < FIELD_BITS; shift += 8) {
      crc.update((int) (fields >> shift));
    }
    return fields | (crc.getValue() & 0xffff) << FIELD_BITS;
  }

  /** How this header's link differs from the one that a receiver is set to. */
  String describeBeside(int expectedMode) {
    if ((mode & 7) != FORMAT_VERSION) {
      return "frame format version " + (mode & 7);
    }
    String scheme =
        Schemes.all().stream()
            .filter(known -> known.airId() == (mode >> 3 & 7))
            .map(Scheme::name)
            .findFirst()
            .orElse("number " + (mode >> 3 & 7));
    return "scheme "
        + scheme
        + ", relays "
        + ((mode >> 6 & 7) + 1)
        + ((mode >> 9 & 1) == 1 ? ", with" : ", without")
        + " the outer code"
        + ((mode ^ expectedMode) % (1 << 10) == 0 ? ", but other scheme options" : "");
  }
}
