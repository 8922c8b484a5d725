package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.BinaryReader.Extents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides what kind of recording a file is: by the options, then its first bytes, then its name.
 */
final class RecordingOpener {
  static final Set<String> TEXT_EXTENSIONS = Set.of("txt", "csv", "tsv");

  private static final Set<String> PACKED = Set.of("gz", "xz", "bz2", "zst", "zip", "7z", "npz");
  private static final Set<String> DOCUMENTS = Set.of("xlsx", "xls", "ods", "mat");

  /** An open recording, and the type that its bytes suggest if that is not the one in use. */
  record Opened(
      List<Path> files,
      ByteSource source,
      SampleReader reader,
      RecordingInfo info,
      Optional<SampleFormat> likelier) {}

  /** Finishes opening a source, which is closed for it if it fails. */
  private interface Parser {
    Opened parse(ByteSource source) throws IOException;
  }

  private final Path file;
  private final ReadOptions options;
  private final @Nullable SampleFormat given;
  private final Consumer<String> warnings;

  RecordingOpener(Path file, ReadOptions options, Consumer<String> warnings) {
    this.file = file;
    this.options = options;
    this.given = options.binaryFormat();
    this.warnings = warnings;
  }

  Opened open() throws IOException {
    if (file.toString().equals("-")) {
      return parse(ByteSource.standardInput(), this::byContent);
    }
    String extension = FileNames.extension(file);
    Path metaOfStem = file.resolveSibling(file.getFileName() + "." + SigmfDataset.META);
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
    } else if (PACKED.contains(extension)) {
      throw new BadInputException(
          "it is compressed; unpack it, or pipe the samples to standard input");
    } else if (DOCUMENTS.contains(extension)) {
      throw new BadInputException("." + extension + " files cannot be read; export I and Q as CSV");
    }
    return parse(ByteSource.open(file), this::byContent);
  }

  private static Opened parse(ByteSource source, Parser parser) throws IOException {
    try {
      return parser.parse(source);
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private Opened sigmf(SigmfDataset dataset) throws IOException {
    SigmfMetadata metadata = dataset.metadata();
    RecordingInfo info = metadata.info(given, warnings);
    int channels = metadata.channels();
    int channel = checkChannel(channels);
    dataset.checkHash(warnings);
    int stride = channels * info.format().bytesPerSample();
    Extents extents = Extents.of(metadata.extents(dataset.data().bytes(), stride, warnings));
    return parse(
        ByteSource.open(dataset.data().file()),
        source -> {
          source.skip(dataset.data().offset());
          return new Opened(
              List.of(dataset.metadataFile(), dataset.data().file()),
              source,
              new BinaryReader(source, extents, info.format(), channel, channels, warnings),
              info,
              likelier(source, info.format()));
        });
  }

  /** The chosen channel, counted from 0. */
  private int checkChannel(int channels) {
    int channel = Objects.requireNonNullElse(options.channel(), channels == 1 ? 1 : 0);
    if (channel < 1 || channel > channels) {
      throw new BadInputException(
          "it has " + channels + " channel(s); pass --channel with a number from 1 to " + channels);
    }
    return channel - 1;
  }

  private Opened byContent(ByteSource source) throws IOException {
    RecordingInfo named = FileNames.info(file);
    String extension = FileNames.extension(file);
    if (WavParser.recognises(source)) {
      WavParser wav = new WavParser(source, named, warnings);
      return binary(source, wav, wav.info(), Optional.empty());
    } else if (NpyHeader.recognises(source)) {
      NpyHeader npy = NpyHeader.read(source);
      return binary(
          source,
          Extents.single(npy.dataBytes()),
          named.withFormat(npy.format()),
          Optional.empty());
    }
    SampleFormat stated = given != null ? given : FileNames.format(file);
    if (options.asksForText()
        || (stated == null
            && (TEXT_EXTENSIONS.contains(extension) || TextReader.recognises(source)))) {
      checkChannel(1);
      return new Opened(
          List.of(file),
          source,
          new TextReader(source, options.columns(), warnings),
          named,
          Optional.empty());
    } else if (stated == null && (extension.equals("wav") || extension.equals("npy"))) {
      throw new BadInputException(
          "it lacks a ." + extension + " header; if it is raw samples, pass --format");
    }
    SampleFormat format = stated != null ? stated : SampleFormat.CF32_LE;
    Optional<SampleFormat> likelier = likelier(source, format);
    if (stated == null && likelier.isPresent()) {
      throw new BadInputException(
          "the name does not give the sample type, and the bytes are not the default "
              + format
              + "; pass --format, probably --format "
              + likelier.get());
    }
    return binary(source, Extents.single(ByteSource.UNKNOWN), named.withFormat(format), likelier);
  }

  private static Optional<SampleFormat> likelier(ByteSource source, SampleFormat claimed)
      throws IOException {
    return new FormatGuess(source.peek(FormatGuess.MIN_BYTES)).betterThan(claimed);
  }

  private Opened binary(
      ByteSource source, Extents extents, RecordingInfo info, Optional<SampleFormat> likelier) {
    if (!options.columns().isEmpty()) {
      throw new BadInputException("--columns is for tables; leave it out, or pass --format text");
    }
    SampleFormat format = given != null ? given : info.format();
    return new Opened(
        List.of(file),
        source,
        new BinaryReader(source, extents, format, checkChannel(1), 1, warnings),
        info.withFormat(format),
        likelier);
  }
}
