package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.PlanarReader.Rail;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the samples, and their rate and frequency, among the arrays of a NumPy or MATLAB file. */
final class ArrayChoice {
  /** A shorter array, such as a channel's taps, holds no frame and does not compete with one. */
  private static final int MIN_SAMPLES = 400;

  private static final int MAX_LISTED = 20;
  private static final int MAX_CHANNELS = 1024;

  private static final Pattern RATE = scalarName("fs|samp(le|ling)?_?(rate|freq(uency)?)|rx_?rate");
  private static final Pattern CENTRE =
      scalarName("fc|(cent(er|re)|carrier|rx)_?freq(uency)?|inputcenter");

  /** Keysight's instruments save the time between samples. */
  private static final Pattern PERIOD = scalarName("xdelta");

  private final List<StoredArray> arrays;
  private final ReadOptions options;
  private final OpenFiles open;
  private final Consumer<String> warnings;

  ArrayChoice(
      List<StoredArray> arrays, ReadOptions options, OpenFiles open, Consumer<String> warnings) {
    this.arrays = arrays;
    this.options = options;
    this.open = open;
    this.warnings = warnings;
  }

  private static Pattern scalarName(String names) {
    return Pattern.compile("(?i)(?:" + names + ")(?:_?hz)?");
  }

  Opened open(Path file, RecordingInfo named) throws IOException {
    List<StoredArray> chosen = options.member() == null ? find() : named(options.member());
    StoredArray first = chosen.get(0);
    if (options.format() != null) {
      warnings.accept("it states its own type, so --format is ignored");
    }
    SampleReader reader = chosen.size() == 2 ? join(first, chosen.get(1)) : read(first);
    Double rateHz = scalar(RATE, first);
    Double periodSeconds = scalar(PERIOD, first);
    if (rateHz == null && periodSeconds != null) {
      rateHz = (double) Math.round(1e3 / periodSeconds) / 1e3;
    }
    return new Opened(
        file,
        reader,
        named.withFormat(first.format()).overriddenBy(rateHz, scalar(CENTRE, first), null));
  }

  /** The one array of samples, or the arrays of I and of Q. */
  private List<StoredArray> find() {
    List<List<StoredArray>> found = new ArrayList<>();
    List<StoredArray> vectors =
        arrays.stream().filter(array -> !array.isComplex() && array.shape().size() == 1).toList();
    for (StoredArray array : arrays) {
      if (array.isComplex()
          ? array.elements() > 1
          : array.shape().size() == 2 && array.shape().contains(2L)) {
        found.add(List.of(array));
      }
    }
    List<StoredArray> qs = vectors.stream().filter(q -> TextCells.namesQ(q.name())).toList();
    for (StoredArray i : vectors.stream().filter(i -> TextCells.namesI(i.name())).toList()) {
      qs.stream()
          .filter(q -> q.shape().equals(i.shape()))
          .findFirst()
          .ifPresent(q -> found.add(List.of(i, q)));
    }
    if (arrays.stream().anyMatch(array -> array.elements() >= MIN_SAMPLES)) {
      found.removeIf(candidate -> candidate.get(0).elements() < MIN_SAMPLES);
    }
    List<StoredArray> large = arrays.stream().filter(array -> array.elements() > 1).toList();
    if (found.size() == 1) {
      return found.get(0);
    } else if (large.size() == 1 || arrays.size() == 1) {
      return large.isEmpty() ? arrays : large;
    } else if (large.isEmpty()) {
      throw new BadInputException(
          "it holds no array of numbers; save the samples as a complex vector");
    }
    throw chooseFrom(found.isEmpty() ? large : found.stream().flatMap(List::stream).toList());
  }

  private List<StoredArray> named(String member) {
    List<StoredArray> chosen = new ArrayList<>();
    for (String name : member.split(",", 2)) {
      chosen.add(
          arrays.stream()
              .filter(array -> array.name().equals(name.strip()))
              .findFirst()
              .orElseThrow(() -> chooseFrom(arrays)));
    }
    return chosen;
  }

  private static BadInputException chooseFrom(List<StoredArray> candidates) {
    return new BadInputException(
        "pass --member with the array of samples, or with those of I and Q as in --member a,b; it has "
            + candidates.stream()
                .sorted(Comparator.comparingLong(array -> -array.elements()))
                .limit(MAX_LISTED)
                .map(StoredArray::describe)
                .collect(Collectors.joining(", ")));
  }

  private SampleReader join(StoredArray i, StoredArray q) throws IOException {
    if (i.isComplex() || q.isComplex() || i.shape().size() != 1 || !i.shape().equals(q.shape())) {
      throw new BadInputException(
          "I and Q must be real vectors of one length, unlike "
              + i.describe()
              + " and "
              + q.describe());
    }
    options.channelOf(1);
    long count = i.elements();
    return new PlanarReader(
        i.rail(i.real(), 0, 1, count, open), q.rail(q.real(), 0, 1, count, open), count, warnings);
  }

  /** Time runs along the longer side of a matrix. */
  private SampleReader read(StoredArray array) throws IOException {
    List<Long> shape = array.shape();
    if (!array.isComplex() && shape.size() < 2) {
      if (!options.asksForPairs()) {
        throw SampleFormat.oneColumn(array.describe() + " is not complex");
      }
      shape = List.of(2L, array.elements() / 2);
    }
    long fast = shape.isEmpty() ? 1 : shape.get(0);
    long slow = shape.size() < 2 ? 1 : shape.get(1);
    boolean interleaved = shape.size() == 2 && fast <= slow;
    long lines = interleaved ? fast : slow;
    long count = interleaved ? slow : fast;
    if (shape.size() > 2 || lines > MAX_CHANNELS) {
      throw new BadInputException(
          array.describe() + " is no vector of samples; save a one-dimensional complex array");
    }
    long step = interleaved ? lines : 1;
    long lineStep = interleaved ? 1 : count;
    StoredArray.Part imaginary = array.imaginary();
    List<Integer> chosen = imaginary != null ? channel(lines) : columns(array, lines);
    Rail i = array.rail(array.real(), chosen.get(0) * lineStep, step, count, open);
    Rail q =
        array.rail(
            imaginary != null ? imaginary : array.real(),
            chosen.get(1) * lineStep,
            step,
            count,
            open);
    return new PlanarReader(i, q, count, warnings);
  }

  private List<Integer> channel(long lines) {
    if (!options.columns().isEmpty()) {
      throw new BadInputException("--columns is for real values; choose with --channel instead");
    }
    int channel = options.channelOf(lines);
    return List.of(channel, channel);
  }

  private List<Integer> columns(StoredArray array, long lines) {
    options.channelOf(1);
    List<Integer> columns =
        options.columns().isEmpty() && lines == 2 ? List.of(1, 2) : options.columns();
    if (columns.size() != 2 || columns.stream().anyMatch(n -> n < 1 || n > lines)) {
      throw new BadInputException(
          array.describe()
              + " has "
              + lines
              + " columns; pass those of I and Q as in --columns 1,2");
    }
    return columns.stream().map(column -> column - 1).toList();
  }

  /** A number of this name in the same struct as the samples, or else at the top of the file. */
  private @Nullable Double scalar(Pattern names, StoredArray samples) throws IOException {
    String struct = samples.name().substring(0, samples.name().lastIndexOf('.') + 1);
    for (String prefix : List.of(struct, "")) {
      for (StoredArray array : arrays) {
        if (array.elements() == 1
            && array.name().startsWith(prefix)
            && names.matcher(array.name().substring(prefix.length())).matches()) {
          return array.scalar();
        }
      }
    }
    return null;
  }
}
