package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.BinaryReader.Extents;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides what kind of recording a file is: by the options, then its first bytes, then its name.
 * Closing it closes all that it opened.
 */
final class RecordingOpener implements Closeable {
  static final Set<String> TEXT_EXTENSIONS = Set.of("txt", "csv", "tsv");

  private static final Set<String> WITH_HEADER = Set.of("wav", "npy", "npz");

  private final Path file;
  private final String extension;
  private final ReadOptions options;
  private final @Nullable SampleFormat given;
  private final Consumer<String> warnings;
  private final OpenFiles open = new OpenFiles();

  RecordingOpener(Path file, ReadOptions options, Consumer<String> warnings) {
    this.file = file;
    this.extension = FileNames.extension(file);
    this.options = options;
    this.given = options.binaryFormat();
    this.warnings = warnings;
  }

  Opened open() throws IOException {
    try {
      return byName();
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    open.close();
  }

  private Opened byName() throws IOException {
    if (file.toString().equals("-")) {
      return byContent(open.keep(ByteSource.standardInput()));
    }
    Path metaOfStem = FileNames.beside(file, SigmfDataset.META);
    boolean hasMeta =
        extension.startsWith("sigmf")
            && Files.isRegularFile(FileNames.withExtension(file, SigmfDataset.META));
    boolean exists = Files.exists(file);
    if (!exists && Files.isRegularFile(metaOfStem)) {
      return sigmf(SigmfDataset.ofPair(metaOfStem));
    } else if (!(exists || hasMeta) || Files.isDirectory(file)) {
      throw new BadInputException(
          exists ? "this is a folder; name a recording in it" : "no such file; check the name");
    } else if (extension.equals(SigmfDataset.ARCHIVE) && exists) {
      return sigmf(SigmfDataset.ofArchive(file, options.member()));
    } else if (extension.equals(SigmfDataset.META) || hasMeta) {
      return sigmf(SigmfDataset.ofPair(file));
    } else if (given == null && extension.equals(SigmfDataset.DATA)) {
      throw new BadInputException(
          "its ." + SigmfDataset.META + " file is missing; put that beside it, or pass --format");
    }
    OtherFiles.refuseByName(extension);
    return byContent(open.keep(ByteSource.open(file)));
  }

  private Opened sigmf(SigmfDataset dataset) throws IOException {
    SigmfMetadata metadata = dataset.metadata();
    RecordingInfo info = metadata.info(given, warnings);
    int channels = metadata.channels();
    int channel = options.firstAntennaOf(channels);
    dataset.checkHash(warnings);
    int stride = channels * info.format().bytesPerSample();
    TimeMarks times = new TimeMarks();
    Extents extents = Extents.of(metadata.extents(dataset.data().bytes(), stride, times, warnings));
    ByteSource source = open.keep(ByteSource.open(dataset.data().file()));
    source.skip(dataset.data().offset());
    return new Opened(
        List.of(dataset.metadataFile(), dataset.data().file()),
        new BinaryReader(
            source, extents, info.format(), channel, options.antennas(), channels, warnings),
        info,
        new FormatGuess(source.peek(FormatGuess.MIN_BYTES)).betterThan(info.format()),
        times);
  }

  private Opened byContent(ByteSource source) throws IOException {
    if (options.antennas() > 1) {
      throw new BadInputException(
          "several antennas are read only from the channels of a SigMF dataset; describe the samples in a ."
              + SigmfDataset.META
              + " file with core:num_channels");
    }
    RecordingInfo named = FileNames.info(file);
    if (WavParser.recognises(source)) {
      WavParser wav = new WavParser(source, named, warnings);
      return binary(source, wav, wav.info());
    } else if (NpyHeader.recognises(source)) {
      return npy(source, named);
    } else if (NpzFile.recognises(source)) {
      requireFile(source, "a .npz file");
      return choose(NpzFile.list(file, open), named);
    } else if (MatFile.recognises(source)) {
      requireFile(source, "a MAT-file");
      return choose(MatFile.list(file, source, warnings), named);
    } else if (SdrIqHeader.recognises(source)
        || (options.format() == null && extension.equals(SdrIqHeader.EXTENSION))) {
      RecordingInfo info = SdrIqHeader.read(source, named, warnings);
      return binary(source, Extents.single(ByteSource.UNKNOWN), info);
    } else if (GnuRadioSegments.recognises(source)) {
      return extension.equals(GnuRadioSegments.HEADER_EXTENSION)
          ? gnuRadio(file, source, file.resolveSibling(FileNames.stem(file)))
          : gnuRadio(List.of(file), source, source, named);
    }
    Path detached = FileNames.beside(file, GnuRadioSegments.HEADER_EXTENSION);
    if (source.isFile() && Files.isRegularFile(detached)) {
      ByteSource headers = open.keep(ByteSource.open(detached));
      if (GnuRadioSegments.recognises(headers)) {
        return gnuRadio(List.of(detached, file), headers, source, named);
      }
    }
    return withoutHeader(source, named);
  }

  private Opened npy(ByteSource source, RecordingInfo named) throws IOException {
    NpyHeader npy = NpyHeader.read(source).orElseThrow(NpyHeader::unusable);
    if (npy.isInterleaved() && options.columns().isEmpty()) {
      return binary(source, Extents.single(npy.dataBytes()), named.withFormat(npy.format()));
    }
    requireFile(source, "a NumPy array of this shape");
    return choose(List.of(npy.array("the array", () -> ByteSource.open(file))), named);
  }

  private Opened choose(List<StoredArray> arrays, RecordingInfo named) throws IOException {
    return new ArrayChoice(arrays, options, open, warnings).open(file, named);
  }

  private static void requireFile(ByteSource source, String what) {
    if (!source.isFile()) {
      throw new BadInputException(what + " cannot be read from a pipe; name the file instead");
    }
  }

  private Opened gnuRadio(Path detached, ByteSource headers, Path samples) throws IOException {
    if (!Files.isRegularFile(samples)) {
      throw new BadInputException(
          "its samples are missing; put " + samples.getFileName() + " beside it");
    }
    ByteSource data = open.keep(ByteSource.open(samples));
    return gnuRadio(List.of(detached, samples), headers, data, FileNames.info(samples));
  }

  private Opened gnuRadio(
      List<Path> files, ByteSource headers, ByteSource data, RecordingInfo named)
      throws IOException {
    TimeMarks times = new TimeMarks();
    GnuRadioSegments segments = new GnuRadioSegments(headers, data, named, given, times, warnings);
    Opened opened = binary(data, segments, segments.info());
    return new Opened(files, opened.reader(), opened.info(), Optional.empty(), times);
  }

  private Opened withoutHeader(ByteSource source, RecordingInfo named) throws IOException {
    SampleFormat stated = given != null ? given : FileNames.format(file);
    if (options.format() == null && stated == null) {
      OtherFiles.refuseByContent(source);
    }
    if (options.asksForText() || (given == null && holdsText(source, stated))) {
      ByteSource.Location again = source.isFile() ? () -> ByteSource.open(file) : null;
      return new Opened(file, TextReader.open(source, again, options, open, warnings), named);
    } else if (stated == null && extension.equals("mat")) {
      throw new BadInputException(
          "it is not a MAT-file of level 5; save it again with -v7, or export I and Q as CSV");
    }
    SampleFormat format = stated != null ? stated : SampleFormat.CF32_LE;
    FormatGuess guess = guess(source);
    Optional<SampleFormat> likelier = guess.betterThan(format);
    if (stated == null) {
      refuseUnlessDefault(guess, likelier);
    }
    Opened opened = binary(source, Extents.single(ByteSource.UNKNOWN), named.withFormat(format));
    return new Opened(opened.files(), opened.reader(), opened.info(), likelier, opened.times());
  }

  private boolean holdsText(ByteSource source, @Nullable SampleFormat named) throws IOException {
    if (named != null) {
      return TextReader.isUnmistakable(source);
    }
    if (TextReader.recognises(source)) {
      return true;
    } else if (TEXT_EXTENSIONS.contains(extension)) {
      return TextReader.isText(source) || guess(source).likeliest().isEmpty();
    }
    // Text without numbers is refused as such, unless it can be quiet 8-bit samples.
    return TextReader.isText(source)
        && source.peekText(FormatGuess.MIN_BYTES).contains("\n")
        && guess(source).likeliest().isEmpty();
  }

  private FormatGuess guess(ByteSource source) throws IOException {
    FormatGuess guess = new FormatGuess(source.peek(FormatGuess.MIN_BYTES));
    if (guess.canTell() || !source.isFile()) {
      return guess;
    }
    try (ByteSource again = ByteSource.open(file)) {
      return FormatGuess.afterSilence(again);
    }
  }

  private void refuseUnlessDefault(FormatGuess guess, Optional<SampleFormat> likelier) {
    if (WITH_HEADER.contains(extension)) {
      throw new BadInputException(
          "it lacks a ."
              + extension
              + " header; "
              + guess
                  .likeliest()
                  .map(type -> "it seems to be raw samples, so pass --format " + type)
                  .orElse("check what wrote it"));
    } else if (likelier.isPresent()) {
      throw new BadInputException(
          "the name does not give the sample type, and the bytes are not the default cf32_le;"
              + " pass --format, probably --format "
              + likelier.get());
    } else if (guess.isWildAsFloats()) {
      throw new BadInputException(
          "the name does not give the sample type, and the bytes fit none: they may be compressed,"
              + " clipped throughout, or no samples; check what wrote them");
    }
  }

  private Opened binary(ByteSource source, Extents extents, RecordingInfo info) {
    if (!options.columns().isEmpty()) {
      throw new BadInputException("--columns is for tables and arrays; leave it out");
    }
    SampleFormat format = given != null ? given : info.format();
    return new Opened(
        file,
        new BinaryReader(source, extents, format, options.channelOf(1), 1, 1, warnings),
        info.withFormat(format));
  }
}
