package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.BinaryReader.Extent;
import io.coopsdr.radio.recording.SampleFormat.Component;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Walks the chunks of a WAV or RF64 file, left channel I and right channel Q. A file may have many
 * data chunks, as KiwiSDR's do, and sizes that its recorder never filled in.
 */
final class WavParser implements BinaryReader.Extents {
  private static final int MAX_CHUNKS_WITHOUT_DATA = 1000;

  private static final Pattern MAGIC = Pattern.compile("(?s)(RIFF|RF64|BW64).{4}WAVE");
  private static final Pattern CHUNK_ID = Pattern.compile("\\w[\\w ]{3}");
  private static final long SIZE_UNSET = 0xFFFFFFFFL;
  private static final int PCM = 1;
  private static final int IEEE_FLOAT = 3;
  private static final int EXTENSIBLE = 0xFFFE;

  private final ByteSource source;
  private final Consumer<String> warnings;
  private final RecordingInfo info;
  private @Nullable SampleFormat format;
  private @Nullable Double sampleRateHz;
  private @Nullable Double centreHz;
  private long rf64DataBytes;
  private @Nullable Extent first;
  private long lastDataBytes;

  static boolean recognises(ByteSource source) throws IOException {
    return MAGIC.matcher(source.peekText(12)).matches();
  }

  /** Reads the header, up to the first sample. */
  WavParser(ByteSource source, RecordingInfo fromName, Consumer<String> warnings)
      throws IOException {
    this.source = source;
    this.warnings = warnings;
    this.centreHz = fromName.centreHz();
    source.skip(12);
    first = findData(true);
    if (first == null || format == null) {
      throw new BadInputException(
          "the WAV header is cut short or damaged: it has no "
              + (format == null ? "'fmt '" : "'data'")
              + " chunk; record or copy the file again");
    }
    info = new RecordingInfo(format, sampleRateHz, centreHz, fromName.startTime());
  }

  RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable Extent next() throws IOException {
    Extent extent = first;
    first = null;
    if (extent != null) {
      return extent;
    }
    source.skip(lastDataBytes & 1);
    if (source.peek(8).remaining() >= 8 && !chunkFollows()) {
      return toTheEnd();
    }
    return findData(false);
  }

  private boolean chunkFollows() throws IOException {
    String id = source.peekText(4);
    return id.equals("data")
        || (CHUNK_ID.matcher(id).matches() && chunkSize() <= source.remaining());
  }

  private long chunkSize() throws IOException {
    ByteBuffer bytes = source.peek(8);
    return Integer.toUnsignedLong(bytes.getInt(bytes.position() + 4));
  }

  private Extent toTheEnd() {
    warnings.accept(
        "the WAV header understates the length, as after an interrupted recording or beyond"
            + " 4 GiB; reading to the end of the file");
    return new Extent(0, ByteSource.UNKNOWN, 0);
  }

  private @Nullable Extent findData(boolean inHeader) throws IOException {
    for (int chunks = 0; source.peek(8).remaining() >= 8; chunks++) {
      if (chunks == MAX_CHUNKS_WITHOUT_DATA) {
        throw new BadInputException(
            "the WAV file is damaged: " + chunks + " chunks in a row hold no samples");
      }
      String id = source.peekText(4);
      long size = chunkSize();
      source.skip(8);
      if (id.equals("data")) {
        return dataExtent(size);
      }
      if (inHeader) {
        readHeaderChunk(id, (int) Math.min(size, 64));
      }
      source.skip(size + (size & 1));
    }
    return null;
  }

  private Extent dataExtent(long size) {
    if (size == SIZE_UNSET) {
      // RF64 keeps the size in its ds64 chunk; a program that writes to a pipe cannot give one.
      lastDataBytes = rf64DataBytes > 0 ? rf64DataBytes : ByteSource.UNKNOWN;
    } else if (source.remaining() != ByteSource.UNKNOWN && source.remaining() > SIZE_UNSET + size) {
      return toTheEnd();
    } else {
      lastDataBytes = size;
    }
    return new Extent(0, lastDataBytes, 0);
  }

  private void readHeaderChunk(String id, int size) throws IOException {
    ByteBuffer body = source.peek(size).slice().order(ByteOrder.LITTLE_ENDIAN);
    body.limit(Math.min(size, body.limit()));
    if (id.equals("fmt ") && body.limit() >= 16) {
      readFormat(body);
    } else if (id.equals("ds64") && body.limit() >= 16) {
      rf64DataBytes = body.getLong(8);
    } else if (id.equals("auxi") && body.limit() >= 36 && centreHz == null) {
      // Two 16-byte times come first. Some recorders put XML under the same chunk name.
      int year = body.getChar(0);
      if (year >= 1970 && year < 3000 && body.getInt(32) != 0) {
        centreHz = (double) Integer.toUnsignedLong(body.getInt(32));
      }
    }
  }

  private void readFormat(ByteBuffer body) {
    int tag = body.getChar(body.getChar(0) == EXTENSIBLE && body.limit() >= 26 ? 24 : 0);
    int channels = body.getChar(2);
    int bits = body.getChar(14);
    if (channels == 1) {
      throw SampleFormat.realValued("the WAV file has one channel");
    } else if (channels != 2) {
      throw new BadInputException(
          "the WAV file has " + channels + " channels; save I and Q alone, as left and right");
    }
    format = SampleFormat.littleEndian(component(tag, bits));
    long rate = Integer.toUnsignedLong(body.getInt(4));
    sampleRateHz = rate == 0 ? null : (double) rate;
  }

  private static Component component(int tag, int bits) {
    if (tag == PCM && bits == 8) {
      return Component.U8_AROUND_128;
    } else if (tag == PCM && (bits == 16 || bits == 24 || bits == 32)) {
      return bits == 16 ? Component.I16 : bits == 24 ? Component.I24 : Component.I32;
    } else if (tag == IEEE_FLOAT && (bits == 32 || bits == 64)) {
      return bits == 32 ? Component.F32 : Component.F64;
    }
    throw new BadInputException(
        "the WAV file has format "
            + tag
            + " with "
            + bits
            + " bits; save it as PCM of 8, 16, 24 or 32 bits, or as floating point");
  }
}
