package io.coopsdr.radio;

import io.coopsdr.phy.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A file that appears under its name only when it is whole. It is written under a hidden name in
 * the same folder and renamed by {@link #commit}; closing without that, or Ctrl-C, removes it.
 */
public final class OutputFile implements AutoCloseable {
  /** The help text of every command's {@code --force}. */
  public static final String FORCE_HELP = "Replace an output file that already exists.";

  private final Path target;
  private final Path temporary;
  private final boolean force;
  private final FileChannel channel;
  private final OutputStream stream;

  private OutputFile(Path target, boolean force) throws IOException {
    this.target = target;
    this.force = force;
    long tag = ThreadLocalRandom.current().nextLong();
    temporary = target.resolveSibling(".coopsdr-" + Long.toHexString(tag) + ".part");
    channel =
        FileChannel.open(
            temporary,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    // This runs after the shutdown hooks, so a program that stops in good order can still commit.
    temporary.toFile().deleteOnExit();
    stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  /** Starts a file, after the tests of {@link #check}. */
  public static OutputFile create(Path target, boolean force) throws IOException {
    check(target, force);
    return new OutputFile(Files.exists(target) ? target.toRealPath() : target, force);
  }

  /** Writes a whole text file in UTF-8. */
  public static void writeText(Path target, boolean force, String text) throws IOException {
    try (OutputFile file = create(target, force)) {
      file.stream().write(text.getBytes(StandardCharsets.UTF_8));
      file.commit();
    }
  }

  /** Refuses, before any work is done, a name that cannot be written or that is taken. */
  public static void check(Path target, boolean force) {
    Path folder = Objects.requireNonNullElse(target.toAbsolutePath().getParent(), target);
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new BadInputException(target + " is a folder or a device; name a file");
    } else if (!force && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(taken(target));
    } else if (!Files.isDirectory(folder)) {
      throw new BadInputException("the folder " + folder + " does not exist; create it first");
    } else if (!Files.isWritable(folder)) {
      throw new BadInputException("the folder " + folder + " is not writable; choose another");
    }
  }

  /** Makes a folder for outputs, unless it is there already. */
  public static Path createFolder(Path folder) throws IOException {
    try {
      return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    } catch (FileSystemException e) {
      throw new BadInputException(
          folder + " is a file, or cannot be created; name a folder that you may write in", e);
    }
  }

  /** Refuses outputs that would land on each other, which {@code --force} would let them do. */
  public static void checkDistinct(List<Path> outputs) throws IOException {
    Set<Path> written = new HashSet<>();
    for (Path output : outputs) {
      if (!written.add(realPath(output))) {
        throw new BadInputException(
            output + " is named for two outputs; they need different files");
      }
    }
  }

  /** The first of {@code outputs} that would replace one of {@code inputs}. */
  public static Optional<Path> firstAmong(List<Path> outputs, List<Path> inputs)
      throws IOException {
    for (Path output : outputs) {
      for (Path input : inputs) {
        if (Files.isRegularFile(input) && realPath(input).equals(realPath(output))) {
          return Optional.of(output);
        }
      }
    }
    return Optional.empty();
  }

  private static Path realPath(Path file) throws IOException {
    return Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath().normalize();
  }

  private static String taken(Path target) {
    return target + " already exists; choose another name, or pass --force to replace it";
  }

  /** A buffered stream, which {@link #commit} flushes. The caller does not close it. */
  public OutputStream stream() {
    return stream;
  }

  /** Random access, for reading too. Flush {@link #stream} first when using both. */
  public FileChannel channel() {
    return channel;
  }

  /** Puts the file on the disk and gives it its name. */
  public void commit() throws IOException {
    commitAs(target);
  }

  /** As {@link #commit}, under a name in the same folder that was not known at the start. */
  public void commitAs(Path name) throws IOException {
    stream.flush();
    channel.force(false);
    channel.close();
    try {
      if (force) {
        Files.move(temporary, name, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.move(temporary, name);
      }
    } catch (FileAlreadyExistsException e) {
      throw new IOException(taken(name), e);
    }
  }

  /** Removes the file unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(temporary);
    }
  }
}
