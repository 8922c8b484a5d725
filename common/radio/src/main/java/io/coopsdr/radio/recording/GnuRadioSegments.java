package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.BinaryReader.Extent;
import io.coopsdr.radio.recording.SampleFormat.Component;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Walks the segments that GNU Radio's File Meta Sink writes. Their headers lie between them, or in
 * a file of their own.
 */
final class GnuRadioSegments implements BinaryReader.Extents {
  static final String HEADER_EXTENSION = "hdr";

  private static final Pattern MAGIC =
      Pattern.compile(
          "(?s)[\7\t]\7\2\0(\4(strt|cplx|type|size)|\5bytes|\7(rx_rate|rx_time|version)).*");
  private static final int MAGIC_BYTES = 12;

  /** The dictionary that every header starts with. The user's own follows it. */
  private static final int STANDARD_BYTES = 149;

  private static final int MAX_EXTRA_BYTES = 1 << 16;
  private static final long MAX_COUNT = 1L << 48;

  /** A clock that jumps further has been set. */
  private static final double MAX_GAP_SECONDS = 30 * 86_400;

  /** An earlier time counts from when the radio was switched on. */
  private static final Instant EARLIEST_DATE = Instant.parse("2000-01-01T00:00:00Z");

  /** By GNU Radio's numbers for byte, short, int, long, long long, float and double. */
  private static final List<Component> TYPES =
      List.of(
          Component.I8,
          Component.I16,
          Component.I32,
          Component.I32,
          Component.I64,
          Component.F32,
          Component.F64);

  private record Header(
      long dataBytes,
      Component type,
      boolean complex,
      double rateHz,
      double centreHz,
      double seconds,
      double fraction) {}

  private final ByteSource headers;
  private final ByteSource data;
  private final TimeMarks times;
  private final Consumer<String> warnings;
  private final Header first;
  private final RecordingInfo info;
  private boolean started;
  private boolean ended;
  private boolean retuned;
  private long nextSample;

  /** How far the stated times have run ahead of the samples, where no loss is counted for it. */
  private double aheadSeconds;

  /** The part of that by which the clock was set. */
  private double setSeconds;

  static boolean recognises(ByteSource source) throws IOException {
    return MAGIC.matcher(source.peekText(MAGIC_BYTES)).matches();
  }

  /**
   * Reads the first header.
   *
   * @param headers {@code data} itself, unless they are detached
   * @param given the type that the user names in place of the header's
   */
  GnuRadioSegments(
      ByteSource headers,
      ByteSource data,
      RecordingInfo named,
      @Nullable SampleFormat given,
      TimeMarks times,
      Consumer<String> warnings)
      throws IOException {
    this.headers = headers;
    this.data = data;
    this.times = times;
    this.warnings = warnings;
    first = readHeader(headers);
    if (given == null && !first.complex()) {
      throw SampleFormat.realValued("its GNU Radio header says that the items are not complex");
    }
    Instant start =
        Instant.ofEpochSecond((long) first.seconds(), Math.round(1e9 * first.fraction()));
    info =
        named
            .withFormat(given != null ? given : SampleFormat.littleEndian(first.type()))
            .overriddenBy(
                first.rateHz(), first.centreHz(), start.isBefore(EARLIEST_DATE) ? null : start);
  }

  RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable Extent next() throws IOException {
    if (!started) {
      started = true;
      return extent(first);
    } else if (ended || !data.peek(1).hasRemaining()) {
      return null;
    } else if (!recognises(headers)) {
      // A segment's length is filled in when it ends.
      warnings.accept(
          "its GNU Radio headers end before its samples, as after an interrupted recording;"
              + " reading to the end of the file");
      ended = true;
      return new Extent(0, ByteSource.UNKNOWN, 0);
    } else if (headers.peek(STANDARD_BYTES).remaining() < STANDARD_BYTES) {
      warnings.accept("truncated: it ends inside a GNU Radio header");
      headers.skip(STANDARD_BYTES);
      return next();
    }
    return extent(readHeader(headers));
  }

  private Extent extent(Header header) {
    if (header.type() != first.type()) {
      throw damaged("the sample type changes after sample " + nextSample);
    } else if (!retuned
        && (header.rateHz() != first.rateHz() || header.centreHz() != first.centreHz())) {
      retuned = true;
      warnings.accept("the rate or centre frequency changes between segments; the first is used");
    }
    long lost = lostBefore(header);
    nextSample =
        Math.min(
            nextSample + lost + header.dataBytes() / info.format().bytesPerSample(), 4 * MAX_COUNT);
    return new Extent(0, header.dataBytes(), lost);
  }

  /**
   * A radio stamps its stream at the start and after each overflow. Between stamps the sink counts
   * on by itself: too slowly across other tags, and too fast if the stream was decimated and never
   * stamped. So only a time that is ahead of the count is heeded, and only a stamped one is a loss.
   */
  private long lostBefore(Header header) {
    double rateHz = first.rateHz();
    double seconds = (header.seconds() - first.seconds()) + (header.fraction() - first.fraction());
    double ahead = seconds - nextSample / rateHz - aheadSeconds;
    if (header.rateHz() != rateHz || !(rateHz > 0 && ahead * rateHz > 0.5)) {
      return 0;
    } else if (ahead > MAX_GAP_SECONDS || nextSample + ahead * rateHz > (double) MAX_COUNT) {
      setSeconds += ahead;
    } else if (first.seconds() + first.fraction() > 0) {
      return Math.round(ahead * rateHz);
    } else {
      times.mark(nextSample, seconds - setSeconds);
    }
    aheadSeconds += ahead;
    return 0;
  }

  private static Header readHeader(ByteSource source) throws IOException {
    Map<String, List<Double>> fields = dictionary(source, STANDARD_BYTES);
    long extraBytes = whole(fields, "strt", MAX_COUNT) - STANDARD_BYTES;
    if (extraBytes < 0) {
      throw damaged("a header is shorter than its own fields");
    } else if (whole(fields, "version", MAX_COUNT) != 0) {
      throw new BadInputException("its GNU Radio header is of a later version than 0");
    }
    int readable = (int) Math.min(extraBytes, MAX_EXTRA_BYTES);
    Map<String, List<Double>> extras = dictionary(source, readable);
    source.skip(extraBytes - readable);
    Component type = TYPES.get((int) whole(fields, "type", TYPES.size() - 1));
    double seconds = number(fields, "rx_time", 0);
    double fraction = number(fields, "rx_time", 1);
    boolean hasTime = seconds >= 0 && seconds < 1e12 && Math.abs(fraction) < 1e6;
    return new Header(
        whole(fields, "bytes", MAX_COUNT),
        type,
        // A vector of two shorts is how GNU Radio passes 16-bit I and Q.
        whole(fields, "cplx", 1) == 1 || whole(fields, "size", MAX_COUNT) == 2L * type.bytes,
        number(fields, "rx_rate", 0),
        number(extras, "rx_freq", 0),
        hasTime ? seconds : 0,
        hasTime ? fraction : 0);
  }

  private static Map<String, List<Double>> dictionary(ByteSource source, int bytes)
      throws IOException {
    return PmtDictionary.read(ByteBuffer.wrap(source.stream().readNBytes(bytes)));
  }

  private static double number(Map<String, List<Double>> fields, String key, int index) {
    List<Double> numbers = fields.getOrDefault(key, List.of());
    return index < numbers.size() ? numbers.get(index) : 0;
  }

  private static long whole(Map<String, List<Double>> fields, String key, long max) {
    double value = number(fields, key, 0);
    if (!fields.containsKey(key) || !(value >= 0 && value <= (double) max)) {
      throw damaged("a header has no usable '" + key + "'");
    }
    return (long) value;
  }

  private static BadInputException damaged(String reason) {
    return new BadInputException(
        "its GNU Radio metadata is cut short or damaged: " + reason + "; record or copy it again");
  }
}
