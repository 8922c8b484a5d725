package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Lists a zip file from {@code numpy.savez} or {@code savez_compressed}. Nothing is unpickled. */
final class NpzFile {
  private static final String SUFFIX = ".npy";

  /** A zip file's first entry has its name at this byte. */
  private static final int NAME_OFFSET = 30;

  private NpzFile() {}

  static boolean recognises(ByteSource source) throws IOException {
    String start = source.peekText(4);
    return start.equals("PK\3\4") && source.peekText(300).indexOf(SUFFIX, NAME_OFFSET) >= 0;
  }

  static List<StoredArray> list(Path file, OpenFiles open) throws IOException {
    try {
      ZipFile zip = open.keep(new ZipFile(file.toFile()));
      if (zip.size() > StoredArray.MAX_PER_FILE) {
        throw StoredArray.tooMany();
      }
      List<StoredArray> arrays = new ArrayList<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (name.endsWith(SUFFIX)) {
          ByteSource.Location location = () -> ByteSource.unpacking(zip.getInputStream(entry));
          try (ByteSource source = location.open()) {
            String stem = name.substring(0, name.length() - SUFFIX.length());
            NpyHeader.read(source).ifPresent(header -> arrays.add(header.array(stem, location)));
          }
        }
      }
      return arrays;
    } catch (BadInputException e) {
      throw e;
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw new BadInputException(
          "the .npz file is cut short or damaged (" + e.getMessage() + "); save or copy it again",
          e);
    }
  }
}
