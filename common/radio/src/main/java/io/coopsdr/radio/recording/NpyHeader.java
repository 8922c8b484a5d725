package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a file from {@code numpy.save}: a complex vector, or rows of I and Q.
 *
 * @param dataBytes the length of the samples that follow it
 */
record NpyHeader(SampleFormat format, long dataBytes) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final Pattern FIELDS =
      Pattern.compile(
          "\\{'descr': '([<>|])([cfiu])(\\d\\d?)', 'fortran_order': (\\w+),"
              + " 'shape': \\((\\d{1,15})L?, ?(\\d{0,15})L?\\)");

  static boolean recognises(ByteSource source) throws IOException {
    return source.peekText(6).equals(MAGIC);
  }

  /** Reads the header, up to the first sample. */
  static NpyHeader read(ByteSource source) throws IOException {
    ByteBuffer start = source.peek(12);
    if (start.remaining() < 12) {
      throw unusable();
    }
    int length = start.getChar(start.position() + 8);
    source.skip(start.get(start.position() + 6) == 1 ? 10 : 12);
    Matcher fields = FIELDS.matcher(source.peekText(length));
    source.skip(length);
    if (!fields.lookingAt()) {
      throw unusable();
    }
    boolean complex = fields.group(2).equals("c");
    int bits = Integer.parseInt(fields.group(3)) * (complex ? 4 : 8);
    long rows = Long.parseLong(fields.group(5));
    long columns = fields.group(6).isEmpty() ? 1 : Long.parseLong(fields.group(6));
    if (!complex && columns == 1) {
      throw SampleFormat.realValued("the NumPy array is not complex");
    }
    if (complex ? rows > 1 && columns > 1 : columns != 2 || fields.group(4).equals("True")) {
      throw unusable();
    }
    String order = fields.group(1).equals(">") ? "_be" : "_le";
    SampleFormat format =
        SampleFormat.lookUp("c" + (complex ? "f" : fields.group(2)) + bits + order)
            .orElseThrow(NpyHeader::unusable);
    return new NpyHeader(format, (complex ? rows * columns : rows) * format.bytesPerSample());
  }

  private static BadInputException unusable() {
    return new BadInputException(
        "this NumPy file holds no vector of samples; save a one-dimensional complex array");
  }
}
