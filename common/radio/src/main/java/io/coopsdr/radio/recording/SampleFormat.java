package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How one complex sample is stored: I, then Q. Integers are scaled so that full scale is ±1. */
public final class SampleFormat {
  /**
   * The type of I and of Q. Those after U8 occur only in files with a header, and are only read.
   */
  enum Component {
    F64(8, 0, 1),
    F32(4, 0, 1),
    I32(4, 0, 0x1p-31),
    U32(4, 0x1p31, 0x1p-31),
    I16(2, 0, 0x1p-15),
    U16(2, 32767.5, 0x1p-15),
    I8(1, 0, 0x1p-7),
    U8(1, 127.5, 0x1p-7),
    I24(3, 0, 0x1p-23),
    I24_IN_32(4, 0, 0x1p-23),
    U8_AROUND_128(1, 128, 0x1p-7),
    /** NumPy's default integer, whose range says nothing of the level. */
    I64(8, 0, 1);

    final int bytes;
    private final double zero;
    private final double scale;

    Component(int bytes, double zero, double scale) {
      this.bytes = bytes;
      this.zero = zero;
      this.scale = scale;
    }

    /** The number at byte {@code at}, as it is stored. */
    double stored(ByteBuffer buffer, int at) {
      return switch (this) {
        case F64 -> buffer.getDouble(at);
        case F32 -> buffer.getFloat(at);
        case I64 -> (double) buffer.getLong(at);
        case I32, I24_IN_32 -> buffer.getInt(at);
        case U32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
        case I24 -> buffer.getChar(at) | (buffer.get(at + 2) << 16);
        case I16 -> buffer.getShort(at);
        case U16 -> buffer.getChar(at);
        case I8 -> buffer.get(at);
        case U8, U8_AROUND_128 -> buffer.get(at) & 0xFF;
      };
    }

    float scaled(double stored) {
      return (float) ((stored - zero) * scale);
    }
  }

  public static final SampleFormat CF32_LE = littleEndian(Component.F32);
  public static final SampleFormat CU8 = littleEndian(Component.U8);

  private static final Pattern DATATYPE =
      Pattern.compile("([cr])(f64|f32|[iu](?:32|16|8))(?:_([lb])e)?");

  /** Other tools' names, most of which are also file name extensions. */
  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          Map.entry("cfile", "cf32"),
          Map.entry("fc32", "cf32"),
          Map.entry("complex64", "cf32"),
          Map.entry("fc64", "cf64"),
          Map.entry("complex128", "cf64"),
          Map.entry("cs32", "ci32"),
          Map.entry("sc32", "ci32"),
          Map.entry("cs16", "ci16"),
          Map.entry("sc16", "ci16"),
          Map.entry("c16", "ci16"),
          Map.entry("cs8", "ci8"),
          Map.entry("sc8", "ci8"),
          Map.entry("c8", "ci8"),
          Map.entry("uc8", "cu8"),
          // Universal Radio Hacker counts the bits of I and Q together.
          Map.entry("complex", "cf32"),
          Map.entry("complex16s", "ci8"),
          Map.entry("complex16u", "cu8"),
          Map.entry("complex32s", "ci16"),
          Map.entry("complex32u", "cu16"));

  private final Component component;
  private final ByteOrder order;

  /** What each byte stands for, if a component is one byte. */
  private final float[] byteValues;

  SampleFormat(Component component, ByteOrder order) {
    this.component = component;
    this.order = component.bytes == 1 ? ByteOrder.LITTLE_ENDIAN : order;
    byteValues = new float[component.bytes == 1 ? 256 : 0];
    for (int value = 0; value < byteValues.length; value++) {
      byteValues[value] = component.scaled(component == Component.I8 ? (byte) value : value);
    }
  }

  static SampleFormat littleEndian(Component component) {
    return new SampleFormat(component, ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads a SigMF datatype such as {@code ci16_le}, or a common alias such as {@code cs16}. */
  public static SampleFormat parse(String name) {
    return lookUp(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown sample type '"
                        + name
                        + "'; use a SigMF datatype such as cf32_le, cf64_le, ci16_le, ci8 or cu8"));
  }

  /** The format of this name, if there is one. The name of a real-valued type is refused. */
  static Optional<SampleFormat> lookUp(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    Matcher parts = DATATYPE.matcher(ALIASES.getOrDefault(lower, lower));
    if (!parts.matches()) {
      return Optional.empty();
    }
    if (parts.group(1).equals("r")) {
      throw realValued("its type is " + lower);
    }
    return Optional.of(
        new SampleFormat(
            Component.valueOf(parts.group(2).toUpperCase(Locale.ROOT)),
            "b".equals(parts.group(3)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
  }

  static BadInputException realValued(String evidence) {
    return new BadInputException(
        "the data is real-valued (" + evidence + "); a recording of complex I and Q is needed");
  }

  /** The refusal of a single column of real values. */
  static BadInputException oneColumn(String evidence) {
    return new BadInputException(
        realValued(evidence).getMessage() + "; if it holds I and Q in turn, pass --columns 1,2");
  }

  Component component() {
    return component;
  }

  ByteOrder order() {
    return order;
  }

  public int bytesPerSample() {
    return 2 * component.bytes;
  }

  /** A SigMF format in which samples read from this one can be stored again without loss. */
  public SampleFormat forCopy() {
    return switch (component) {
      case I16, U16, I8, U8 -> this;
      case U8_AROUND_128 -> littleEndian(Component.I8);
      default -> CF32_LE;
    };
  }

  /** Converts {@code count} samples, the first at byte {@code at}. Sets the buffer's byte order. */
  public void decode(ByteBuffer bytes, int at, IqBuffer out, int offset, int count) {
    decode(bytes, at, bytesPerSample(), out, offset, count);
  }

  /** The same for samples that lie {@code stride} bytes apart. */
  void decode(ByteBuffer bytes, int at, int stride, IqBuffer out, int offset, int count) {
    bytes.order(order);
    float[] i = out.i();
    float[] q = out.q();
    // The commonest layouts get loops with a constant stride, which need no range checks.
    if (component == Component.F32 && stride == 8) {
      for (int n = 0; n < count; n++) {
        i[offset + n] = bytes.getFloat(at + 8 * n);
        q[offset + n] = bytes.getFloat(at + 8 * n + 4);
      }
    } else if (component == Component.I16 && stride == 4) {
      for (int n = 0; n < count; n++) {
        i[offset + n] = bytes.getShort(at + 4 * n) * 0x1p-15f;
        q[offset + n] = bytes.getShort(at + 4 * n + 2) * 0x1p-15f;
      }
    } else if (component.bytes == 1 && stride == 2) {
      for (int n = 0; n < count; n++) {
        int pair = bytes.getChar(at + 2 * n);
        i[offset + n] = byteValues[pair & 0xFF];
        q[offset + n] = byteValues[pair >> 8 & 0xFF];
      }
    } else if (component.bytes == 1) {
      for (int n = 0; n < count; n++) {
        i[offset + n] = byteValues[bytes.get(at + stride * n) & 0xFF];
        q[offset + n] = byteValues[bytes.get(at + stride * n + 1) & 0xFF];
      }
    } else {
      for (int n = 0; n < count; n++) {
        i[offset + n] = wideValue(bytes, at + stride * n);
        q[offset + n] = wideValue(bytes, at + stride * n + component.bytes);
      }
    }
  }

  private float wideValue(ByteBuffer bytes, int at) {
    return component.scaled(component.stored(bytes, at));
  }

  /** Appends {@code count} samples. Integers are rounded, and clipped at full scale. */
  public void encode(IqBuffer samples, int offset, int count, ByteBuffer bytes) {
    bytes.order(order);
    for (int n = offset; n < offset + count; n++) {
      put(samples.i()[n], bytes);
      put(samples.q()[n], bytes);
    }
  }

  private void put(float value, ByteBuffer bytes) {
    switch (component) {
      case F64 -> bytes.putDouble(value);
      case F32 -> bytes.putFloat(value);
      case I32 -> bytes.putInt(Math.round(value * 0x1p31f));
      case U32 -> bytes.putInt(Math.round(value * 0x1p31f) ^ Integer.MIN_VALUE);
      case I16 -> bytes.putShort((short) clip(value * 32768, -32768, 32767));
      case U16 -> bytes.putShort((short) clip(value * 32768 + 32767.5f, 0, 65535));
      case I8 -> bytes.put((byte) clip(value * 128, -128, 127));
      case U8 -> bytes.put((byte) clip(value * 128 + 127.5f, 0, 255));
      default -> throw new IllegalStateException(component + " is only read");
    }
  }

  private static int clip(float value, int min, int max) {
    return Math.max(min, Math.min(max, Math.round(value)));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SampleFormat format
        && component == format.component
        && order.equals(format.order);
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The SigMF datatype. */
  @Override
  public String toString() {
    String name = "c" + component.name().toLowerCase(Locale.ROOT);
    return component.bytes == 1 ? name : name + (order == ByteOrder.BIG_ENDIAN ? "_be" : "_le");
  }
}
