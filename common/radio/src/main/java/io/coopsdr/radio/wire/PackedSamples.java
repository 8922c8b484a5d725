package io.coopsdr.radio.wire;

import io.coopsdr.phy.channel.EightBits;
import io.coopsdr.phy.dsp.IqBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/** Samples as they travel: a view of an array that is valid until its owner reuses it. */
public final class PackedSamples {
  private final Encoding encoding;
  private final int count;
  private final byte[] bytes;
  private final int offset;

  PackedSamples(Encoding encoding, int count, byte[] bytes, int offset) {
    this.encoding = encoding;
    this.count = count;
    this.bytes = bytes;
    this.offset = offset;
  }

  /** Packs the first {@code count} samples into {@code storage}; see {@link Encoding#bytesFor}. */
  public static PackedSamples pack(Encoding encoding, IqBuffer samples, int count, byte[] storage) {
    PackedSamples packed = new PackedSamples(encoding, count, storage, 0);
    if (encoding == Encoding.INT8) {
      EightBits.pack(samples.i(), 0, storage, 0, count);
      EightBits.pack(samples.q(), 0, storage, count, count);
    } else if (encoding == Encoding.FLOAT32) {
      packed.floats().put(samples.i(), 0, count).put(samples.q(), 0, count);
    }
    return packed;
  }

  public int count() {
    return count;
  }

  /** Writes {@code length} samples, from sample {@code from} on, to the start of {@code out}. */
  public void unpack(int from, IqBuffer out, int length) {
    switch (encoding) {
      case NONE -> out.clear(0, length);
      case INT8 -> {
        EightBits.unpack(bytes, offset + from, out.i(), 0, length);
        EightBits.unpack(bytes, offset + count + from, out.q(), 0, length);
      }
      case FLOAT32 -> floats().get(from, out.i(), 0, length).get(count + from, out.q(), 0, length);
    }
  }

  /** The same samples in storage of their own. */
  public PackedSamples copy() {
    byte[] own = Arrays.copyOfRange(bytes, offset, offset + encoding.bytesFor(count));
    return new PackedSamples(encoding, count, own, 0);
  }

  public Encoding encoding() {
    return encoding;
  }

  ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes, offset, encoding.bytesFor(count));
  }

  private FloatBuffer floats() {
    return bytes().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }
}
