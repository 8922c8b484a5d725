package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Files that are mistaken for recordings, and what to do about each. No sample type reads them. */
final class OtherFiles {
  private record Kind(Set<String> extensions, Pattern magic, String advice) {
    Kind(String extensions, String magic, String advice) {
      this(
          extensions.isEmpty() ? Set.of() : Set.of(extensions.split(" ")),
          Pattern.compile("(?s)" + magic),
          advice);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "xlsx xls ods",
              "\u00D0\u00CF\u0011\u00E0",
              "it is a spreadsheet; export I and Q as CSV"),
          new Kind(
              "",
              "MATLAB 7.{116}\0\2IM",
              "it is a MAT-file of version 7.3, which is HDF5; save it again with -v7"),
          new Kind(
              "gz xz bz2 zst zip 7z coco",
              "\u001F\u008B\b|\u00FD7zXZ|BZh\\d1AY|\\(\u00B5/\u00FD|PK\3\4|7z\u00BC\u00AF",
              "it is compressed; unpack it, or pipe the samples to standard input"),
          new Kind(
              "",
              ".{257}ustar",
              "it is a tar file; unpack it, or end its name in .sigmf if it is SigMF"),
          new Kind(
              "",
              "\u0089HDF\r\n",
              "it is HDF5; save the samples with numpy.save, or as raw I and Q"),
          new Kind(
              "",
              "(\u00D4\u00C3|M<)\u00B2\u00A1\2\0|\n\r\r\n.{4}M<\\+\u001A",
              "it is a packet capture, which holds no samples; open it in Wireshark"),
          new Kind(
              "",
              "\u0089PNG|\u00FF\u00D8\u00FF.{3}(JFIF|Exif)|%PDF-|\u007FELF",
              "it is a picture, document or program, not samples; check the name"));

  private OtherFiles() {}

  static void refuseByContent(ByteSource source) throws IOException {
    String start = source.peekText(FormatGuess.MIN_BYTES);
    for (Kind kind : KINDS) {
      if (kind.magic().matcher(start).lookingAt()) {
        throw new BadInputException(kind.advice());
      }
    }
  }

  static void refuseByName(String extension) {
    for (Kind kind : KINDS) {
      if (kind.extensions().contains(extension)) {
        throw new BadInputException(kind.advice());
      }
    }
  }
}
