package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A recording in any supported format, read once from start to end in constant memory. */
public final class Recording implements Closeable {
  private final String name;
  private final Opened opened;
  private final Closeable sources;
  private final List<IqPairing> pairings;

  private Recording(String name, Opened opened, Closeable sources, ReadOptions options) {
    this.sources = sources;
    pairings =
        Stream.generate(() -> new IqPairing(options.swapIq(), options.shiftQ()))
            .limit(options.antennas())
            .toList();
    this.name = name;
    this.opened = opened;
  }

  /**
   * Opens a file, or standard input if the path is {@code -}.
   *
   * @param warnings is told of damage that still lets the samples be read, such as truncation
   * @throws BadInputException if the file is no usable recording
   */
  public static Recording open(Path file, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    String name = file.toString().equals("-") ? "standard input" : file.toString();
    RecordingOpener opener =
        new RecordingOpener(file, options, warning -> warnings.accept(name + ": " + warning));
    try {
      return new Recording(name, opener.open(), opener, options);
    } catch (BadInputException | InvalidPathException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(e.getFile() + ": permission denied", e);
    }
  }

  public RecordingInfo info() {
    return opened.info();
  }

  /** How many streams {@link #read} fills. */
  public int antennas() {
    return pairings.size();
  }

  /** The files that it is read from: both halves of a SigMF pair. */
  public List<Path> files() {
    return opened.files();
  }

  /** Whether it comes from a pipe, whose writer may keep it waiting. */
  public boolean canPause() {
    return files().stream()
        .anyMatch(file -> file.toString().equals("-") || !Files.isRegularFile(file));
  }

  /** The type that the first bytes look like, if it is not the one that they are read as. */
  public Optional<SampleFormat> likelierFormat() {
    return opened.likelier();
  }

  /**
   * Fills {@code block} with at least one sample, or returns false at the end. Indexes start at 0
   * and jump where the recording says that samples were lost.
   */
  public boolean read(RxBlock block) throws IOException {
    try {
      boolean more = opened.reader().read(block);
      for (int a = 0; more && a < Math.min(block.antennas(), antennas()); a++) {
        pairings.get(a).apply(block.samples(a), block.count());
      }
      return more;
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  /**
   * The seconds from the start to a sample that has been read, with every gap and pause that the
   * recording notes. Any thread may ask.
   *
   * @param sample an index as {@link #read} gives them
   */
  public double secondsAt(double sample, double sampleRateHz) {
    return opened.times().secondsAt(sample, sampleRateHz);
  }

  @Override
  public void close() throws IOException {
    sources.close();
  }
}
