package io.coopsdr.radio;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Where a command writes: an {@link OutputFile}, a pipe or device, or for "-" standard output. */
public final class OutputTarget implements Closeable {
  private final @Nullable OutputFile file;
  private final @Nullable Closeable pipe;
  private final OutputStream stream;

  private OutputTarget(@Nullable OutputFile file, @Nullable Closeable pipe, OutputStream stream) {
    this.file = file;
    this.pipe = pipe;
    this.stream = stream;
  }

  public static boolean isStandardStream(@Nullable Path name) {
    return name != null && name.toString().equals("-");
  }

  public static OutputTarget open(Path name, boolean force) throws IOException {
    if (isStandardStream(name)) {
      return new OutputTarget(
          null, null, new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
    } else if (Files.exists(name) && !Files.isRegularFile(name) && !Files.isDirectory(name)) {
      OutputStream pipe = Files.newOutputStream(name, StandardOpenOption.WRITE);
      return new OutputTarget(null, pipe, new BufferedOutputStream(pipe));
    }
    OutputFile file = OutputFile.create(name, force);
    return new OutputTarget(file, null, file.stream());
  }

  /** A buffered stream, which the caller does not close. */
  public OutputStream stream() {
    return stream;
  }

  /** Whether a reader may be waiting for what is written. */
  public boolean isPipe() {
    return file == null;
  }

  /** Passes on what has been written, if this is a pipe. */
  public void flushPipe() throws IOException {
    if (isPipe()) {
      stream.flush();
    }
  }

  public void commit() throws IOException {
    flushPipe();
    if (file != null) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    try (file;
        pipe) {
      flushPipe();
    }
  }
}
