package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the name of a recording that is to be written asks for. */
public final class OutputName {
  private static final Set<String> ONLY_READ =
      Set.of("wav", "npy", "npz", "gz", "zip", "mat", "sdriq");

  /** The containers that can be written. */
  enum Kind {
    RAW,
    SIGMF_PAIR,
    SIGMF_ARCHIVE
  }

  private final Kind kind;
  private final Path file;

  private OutputName(Kind kind, Path file) {
    this.kind = kind;
    this.file = file;
  }

  /** SigMF if the extension says so, and raw otherwise. */
  public static OutputName of(Path name) {
    String extension = FileNames.extension(name);
    if (ONLY_READ.contains(extension) || RecordingOpener.TEXT_EXTENSIONS.contains(extension)) {
      throw new BadInputException(
          "cannot write ."
              + extension
              + " files; use .sigmf-meta, .sigmf, or a raw type such as .cf32");
    }
    return extension.startsWith("sigmf") ? sigmf(name) : new OutputName(Kind.RAW, name);
  }

  /** Raw if the extension names a sample type, and SigMF otherwise. */
  public static OutputName preferringSigmf(Path name) {
    return FileNames.format(name) != null ? of(name) : sigmf(name);
  }

  /** An archive for a {@code .sigmf} name, and otherwise a pair, with or without the extension. */
  public static OutputName sigmf(Path name) {
    return switch (FileNames.extension(name)) {
      case SigmfDataset.ARCHIVE -> new OutputName(Kind.SIGMF_ARCHIVE, name);
      case SigmfDataset.META, SigmfDataset.DATA ->
          new OutputName(Kind.SIGMF_PAIR, FileNames.withExtension(name, SigmfDataset.DATA));
      default ->
          new OutputName(
              Kind.SIGMF_PAIR, name.resolveSibling(name.getFileName() + "." + SigmfDataset.DATA));
    };
  }

  Kind kind() {
    return kind;
  }

  /** Whether anything but the samples is written. */
  public boolean keepsMetadata() {
    return kind != Kind.RAW;
  }

  /** The raw file, the archive or the data half of a SigMF pair. */
  public Path file() {
    return file;
  }

  /** Every file that will be written. */
  public List<Path> files() {
    return kind == Kind.SIGMF_PAIR ? List.of(file, metadata()) : List.of(file);
  }

  /** The metadata half of a pair. */
  Path metadata() {
    return FileNames.withExtension(file, SigmfDataset.META);
  }

  /** The type that {@code given} names, else the one that the extension does, else cf32_le. */
  public SampleFormat format(@Nullable String given) {
    return given != null
        ? SampleFormat.parse(given)
        : Objects.requireNonNullElse(FileNames.format(file), SampleFormat.CF32_LE);
  }
}
