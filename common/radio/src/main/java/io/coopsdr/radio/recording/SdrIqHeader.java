package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.SampleFormat.Component;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/** SDRangel's header: rate, centre frequency, start time, sample bits, a filler and a CRC-32. */
final class SdrIqHeader {
  static final String EXTENSION = "sdriq";

  private static final int BYTES = 32;
  private static final int CRC_OFFSET = 28;

  /** Older releases count the time in seconds. In milliseconds this is 1973. */
  private static final long MIN_MILLIS = 100_000_000_000L;

  private SdrIqHeader() {}

  /** Whether the bytes start with a header whose CRC holds. */
  static boolean recognises(ByteSource source) throws IOException {
    ByteBuffer bytes = source.peek(BYTES);
    if (bytes.remaining() < BYTES) {
      return false;
    }
    CRC32 crc = new CRC32();
    crc.update(bytes.slice(bytes.position(), CRC_OFFSET));
    return (int) crc.getValue() == bytes.getInt(bytes.position() + CRC_OFFSET);
  }

  /** Reads the header, up to the first sample. */
  static RecordingInfo read(ByteSource source, RecordingInfo named, Consumer<String> warnings)
      throws IOException {
    boolean intact = recognises(source);
    ByteBuffer bytes = source.peek(BYTES);
    int at = bytes.position();
    int bits = bytes.remaining() < BYTES ? 0 : bytes.getInt(at + 20);
    if (bits != 16 && bits != 24) {
      throw new BadInputException(
          "its SDRangel header is cut short or damaged: it gives neither 16 nor 24 bits a value");
    } else if (!intact) {
      warnings.accept("its SDRangel header fails its CRC, so the rate and frequency may be wrong");
    }
    long time = bytes.getLong(at + 12);
    RecordingInfo info =
        named
            .withFormat(SampleFormat.littleEndian(bits == 16 ? Component.I16 : Component.I24_IN_32))
            .overriddenBy(
                (double) Integer.toUnsignedLong(bytes.getInt(at)),
                (double) bytes.getLong(at + 4),
                time <= 0 ? null : Instant.ofEpochMilli(time < MIN_MILLIS ? 1000 * time : time));
    source.skip(BYTES);
    return info;
  }
}
