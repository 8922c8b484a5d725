package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.SampleFormat.Component;
import io.coopsdr.radio.recording.StoredArray.Part;
import io.coopsdr.radio.recording.StoredArray.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of an array from {@code numpy.save}.
 *
 * @param complex whether each element is I and Q: a complex number, or a record of two like fields
 * @param shape the dimensions, the one that varies fastest first
 * @param bytes the header's own length
 */
record NpyHeader(SampleFormat format, boolean complex, List<Long> shape, long bytes) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int MAX_BYTES = 0xFFFF;

  private static final String TYPE = "'([<>|=])(c8|c16|f[48]|i[1248]|u[124])'";
  private static final Pattern PLAIN = Pattern.compile("'descr': *" + TYPE);
  private static final Pattern RECORD =
      Pattern.compile("'descr': *\\[\\('(\\w*)', *" + TYPE + "\\), *\\('\\w*', *'\\2\\3'\\)]");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order': *True");
  private static final Pattern SHAPE =
      Pattern.compile("'shape': *\\(((?:\\d{1,15}+L?,? *){0,32})\\)");

  static boolean recognises(ByteSource source) throws IOException {
    return source.peekText(6).equals(MAGIC);
  }

  /** Reads the header, up to the first value. Empty if it is damaged, or not of numbers. */
  static Optional<NpyHeader> read(ByteSource source) throws IOException {
    ByteBuffer start = source.peek(12);
    if (start.remaining() < 12 || !recognises(source)) {
      return Optional.empty();
    }
    boolean isShort = start.get(start.position() + 6) == 1;
    int length = isShort ? start.getChar(start.position() + 8) : start.getInt(start.position() + 8);
    if (length < 0 || length > MAX_BYTES) {
      return Optional.empty();
    }
    source.skip(isShort ? 10 : 12);
    String text = source.peekText(length).replace('"', '\'');
    source.skip(length);

    Matcher pair = RECORD.matcher(text);
    boolean isPair =
        pair.find() && !pair.group(3).startsWith("c") && !TextCells.namesQ(pair.group(1));
    Matcher type = isPair ? pair : PLAIN.matcher(text);
    Matcher dimensions = SHAPE.matcher(text);
    if (!(isPair || type.find()) || !dimensions.find()) {
      return Optional.empty();
    }
    List<Long> shape = new ArrayList<>();
    Pattern.compile("\\d{1,15}")
        .matcher(dimensions.group(1))
        .results()
        .forEach(n -> shape.add(Long.valueOf(n.group())));
    if (!FORTRAN.matcher(text).find()) {
      Collections.reverse(shape);
    }
    String code = type.group(type.groupCount());
    ByteOrder order =
        type.group(type.groupCount() - 1).equals(">")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    boolean complex = code.startsWith("c");
    String kind = complex ? "F" : code.substring(0, 1).toUpperCase(Locale.ROOT);
    Component component =
        Component.valueOf(kind + Integer.parseInt(code.substring(1)) * (complex ? 4 : 8));
    return Optional.of(
            new NpyHeader(
                new SampleFormat(component, order), complex || isPair, shape, source.position()))
        .filter(header -> StoredArray.elements(shape) >= 0);
  }

  static BadInputException unusable() {
    return new BadInputException(
        "this NumPy file holds no vector of samples; save a one-dimensional complex array");
  }

  /** Whether the values are one channel's I and Q in turn, as in a raw file. */
  boolean isInterleaved() {
    List<Long> sides = shape.stream().filter(length -> length != 1).toList();
    return complex
        ? sides.size() < 2
        : sides.size() <= 2 && shape.size() > 1 && sides.indexOf(2L) == 0;
  }

  long dataBytes() {
    return StoredArray.elements(shape) * elementBytes();
  }

  private int elementBytes() {
    return format.component().bytes * (complex ? 2 : 1);
  }

  /** The array, in the file at {@code location} that starts with this header. */
  StoredArray array(String name, ByteSource.Location location) {
    Part imaginary = complex ? part(location, format.component().bytes) : null;
    return new StoredArray(name, shape, format, part(location, 0), imaginary);
  }

  private Part part(ByteSource.Location location, int offset) {
    return () -> new Values(location.openAt(bytes + offset), format, elementBytes());
  }
}
