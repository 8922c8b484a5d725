package io.coopsdr.node.traffic;

import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.Consumer;

/** Where received data goes: a file, a folder, or standard output when the path is {@code -}. */
record Outlet(Path path, boolean force, OutputStream standardOutput) {
  private static final String FALLBACK_NAME = "received";
  private static final int MAX_NAME_BYTES = 240;

  /** Takes whole messages, in order. */
  interface Messages extends AutoCloseable {
    void write(byte[] message) throws IOException;

    /** Whether the longest message could be written now without waiting. */
    default boolean hasRoom() {
      return true;
    }

    /** Says that all went well; {@link #close} follows either way. */
    default void finish() throws IOException {}

    /** Whether closing without {@link #finish} leaves no trace. */
    default boolean canTakeBack() {
      return false;
    }

    @Override
    void close() throws IOException;
  }

  boolean isPipe() {
    return OutputTarget.isStandardStream(path);
  }

  /** Refuses an output that cannot be written, or that would replace a file. Makes a new folder. */
  void check(boolean manyTransfers) {
    if (isPipe()) {
      return;
    } else if (path.endsWith(".") && path.getParent() != null) {
      try {
        OutputFile.createFolder(path.getParent());
      } catch (IOException e) {
        throw new UncheckedIOException(cannotWrite(e));
      }
    }
    OutputFile.check(spoolTarget(), force);
    if (manyTransfers && !force && !Files.isDirectory(path)) {
      throw new BadInputException(
          "with destination.stay, a second transfer would replace "
              + path
              + "; name a folder, or pass --force");
    }
  }

  private Path spoolTarget() {
    Path folder = isPipe() ? Path.of(System.getProperty("java.io.tmpdir")) : path;
    return isPipe() || Files.isDirectory(folder)
        ? folder.resolve(UUID.randomUUID().toString())
        : path;
  }

  /** A file to build the data in, out of sight until {@link #save}. */
  OutputFile spool() throws IOException {
    return OutputFile.create(spoolTarget(), force);
  }

  /** Hands a whole file to the user, and tells where it went. */
  String save(OutputFile spool, String nameFromAir) throws IOException {
    try {
      if (isPipe()) {
        Channels.newInputStream(spool.channel().position(0)).transferTo(standardOutput);
        standardOutput.flush();
        return "standard output";
      } else if (!Files.isDirectory(path)) {
        spool.commit();
        return path.toString();
      }
      String name = safeName(nameFromAir);
      Path target = path.resolve(name);
      for (int copy = 1; !force && Files.exists(target, LinkOption.NOFOLLOW_LINKS); copy++) {
        target = path.resolve(name + "." + copy);
      }
      spool.commitAs(target);
      return target.normalize().toString();
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** A name that stays in the folder, is not hidden, and means a plain file on every system. */
  static String safeName(String nameFromAir) {
    String name =
        nameFromAir
            .replaceAll("(?s).*[/\\\\]", "")
            .replaceAll("[\\p{Cc}\\p{Cf}:*?\"<>|]", "_")
            .replaceAll("^[. -]+|[. ]+$", "")
            .replaceAll("(?i)^(con|prn|aux|nul|com\\d|lpt\\d)(?=\\.|$)", "_$1");
    try {
      boolean fits = name.getBytes(StandardCharsets.UTF_8).length <= MAX_NAME_BYTES;
      return name.isEmpty() || !fits ? FALLBACK_NAME : Path.of(name).toString();
    } catch (InvalidPathException e) {
      // The system's encoding lacks some of the letters.
      return name.replaceAll("[^ -~]", "_");
    }
  }

  IOException cannotWrite(IOException cause) {
    String where = isPipe() ? "standard output" : path.toString();
    return new IOException("cannot write " + where + ": " + Program.describe(cause), cause);
  }

  /** The way out for a stream. A file gets its name only once the stream has ended well. */
  Messages messages() throws IOException {
    return isPipe() ? new PipeOutput(this) : spooled(FALLBACK_NAME, where -> {});
  }

  /** A way out that shows nothing until it is finished, and then tells where the data went. */
  Messages spooled(String nameFromAir, Consumer<String> saved) throws IOException {
    OutputFile spool = spool();
    return new Messages() {
      @Override
      public void write(byte[] message) throws IOException {
        try {
          spool.stream().write(message);
        } catch (IOException e) {
          throw cannotWrite(e);
        }
      }

      @Override
      public void finish() throws IOException {
        try {
          spool.stream().flush();
        } catch (IOException e) {
          throw cannotWrite(e);
        }
        saved.accept(save(spool, nameFromAir));
      }

      @Override
      public boolean canTakeBack() {
        return true;
      }

      @Override
      public void close() throws IOException {
        spool.close();
      }
    };
  }
}
