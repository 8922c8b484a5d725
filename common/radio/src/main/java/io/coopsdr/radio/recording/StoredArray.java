package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.PlanarReader.Rail;
import io.coopsdr.radio.recording.SampleFormat.Component;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A numeric array in a NumPy or MATLAB file, whose values stay in the file until they are read.
 *
 * @param shape its dimensions but those of length 1, the one that varies fastest first
 * @param format its declared type, which sets full scale
 * @param imaginary null if the array is real
 */
record StoredArray(
    String name, List<Long> shape, SampleFormat format, Part real, @Nullable Part imaginary) {
  static final int MAX_PER_FILE = 10_000;

  /** Small enough that no product of an index and a size overflows. */
  static final long MAX_ELEMENTS = 1L << 48;

  /** Finds the real or the imaginary values. */
  interface Part {
    Values open() throws IOException;
  }

  /** A source at its first value. MATLAB stores whole numbers in a narrower type than declared. */
  record Values(ByteSource source, SampleFormat stored, int strideBytes) {}

  StoredArray {
    shape = shape.stream().filter(length -> length != 1).toList();
  }

  /** The product of some dimensions, or -1 if it is impossible. */
  static long elements(List<Long> shape) {
    double product =
        shape.stream().mapToDouble(n -> n < 0 ? Double.NaN : n).reduce(1, (a, b) -> a * b);
    return product <= (double) MAX_ELEMENTS ? (long) product : -1;
  }

  static BadInputException tooMany() {
    return new BadInputException(
        "it has over " + MAX_PER_FILE + " arrays; save the samples in a file of their own");
  }

  long elements() {
    return elements(shape);
  }

  boolean isComplex() {
    return imaginary != null;
  }

  /** The first real value, unscaled; null if the file ends before it. */
  @Nullable Double scalar() throws IOException {
    Values values = real.open();
    try (ByteSource source = values.source()) {
      Component type = values.stored().component();
      ByteBuffer bytes = source.peek(type.bytes).order(values.stored().order());
      return bytes.remaining() < type.bytes ? null : type.stored(bytes, bytes.position());
    }
  }

  /** Reads {@code count} elements of a part, {@code step} apart, from element {@code first} on. */
  Rail rail(Part part, long first, long step, long count, OpenFiles open) throws IOException {
    Values values = part.open();
    ByteSource source = open.keep(values.source());
    source.skip(first * values.strideBytes());
    Component type = values.stored().component();
    long stride = step * values.strideBytes();
    return new Rail() {
      private long left = count;

      @Override
      public int read(float[] out) throws IOException {
        int done = 0;
        while (done < out.length && left > 0) {
          ByteBuffer bytes = source.peek(type.bytes).order(values.stored().order());
          if (bytes.remaining() < type.bytes) {
            break;
          }
          long inBuffer = (bytes.remaining() - type.bytes) / stride + 1;
          int taken = (int) Math.min(Math.min(out.length - done, left), inBuffer);
          for (int n = 0; n < taken; n++) {
            double value = type.stored(bytes, bytes.position() + (int) (n * stride));
            out[done++] = format.component().scaled(value);
          }
          left -= taken;
          source.skip(taken * stride);
        }
        return done;
      }
    };
  }

  /** As in "rx (complex, 2 by 4000)". */
  String describe() {
    String size = shape.stream().sorted().map(String::valueOf).collect(Collectors.joining(" by "));
    return name
        + " ("
        + (isComplex() ? "complex, " : "real, ")
        + (size.isEmpty() ? "1" : size)
        + ")";
  }
}
