package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** SigMF metadata, and the part of a file that holds its samples: a pair, or an archive. */
record SigmfDataset(SigmfMetadata metadata, Path metadataFile, Span data) {
  static final String META = "sigmf-meta";
  static final String DATA = "sigmf-data";
  static final String ARCHIVE = "sigmf";
  private static final int MAX_ARCHIVE_ENTRIES = 10_000;

  /** SHA-512 is slower than the receivers, so long recordings go unchecked. */
  private static final long MAX_HASHED_BYTES = 64 << 20;

  private static final int TAR_BLOCK = 512;
  private static final int MAX_TAR_HEADER_BYTES = 16_384;

  record Span(Path file, long offset, long bytes) {
    InputStream open() throws IOException {
      return bounded(FileChannel.open(file).position(offset), bytes);
    }
  }

  /** The pair that {@code file} is either half of. */
  static SigmfDataset ofPair(Path file) throws IOException {
    boolean namesMeta = FileNames.extension(file).equals(META);
    Path meta = namesMeta ? file : FileNames.withExtension(file, META);
    SigmfMetadata metadata;
    try (InputStream in = Files.newInputStream(meta)) {
      metadata = new SigmfMetadata(in);
    }
    String dataset = metadata.dataset();
    Path data =
        dataset != null ? meta.resolveSibling(dataset) : FileNames.withExtension(meta, DATA);
    if (!Files.isRegularFile(data)) {
      throw new BadInputException(
          "its samples are missing; put " + data.getFileName() + " beside it");
    }
    return new SigmfDataset(metadata, meta, new Span(data, 0, Files.size(data)));
  }

  /** The only recording in an archive, or the one called {@code member}. */
  static SigmfDataset ofArchive(Path file, @Nullable String member) throws IOException {
    Map<String, Span> entries = list(file);
    List<String> all =
        entries.keySet().stream()
            .filter(name -> name.endsWith("." + META) && !name.matches("(.*/)?\\._[^/]*"))
            .map(name -> name.substring(0, name.length() - META.length() - 1))
            .toList();
    List<String> chosen =
        all.stream().filter(name -> member == null || ("/" + name).endsWith("/" + member)).toList();
    if (all.isEmpty()) {
      throw new BadInputException(
          "found no ."
              + META
              + " file in it; a SigMF archive is an uncompressed, complete tar file");
    } else if (chosen.size() != 1) {
      throw new BadInputException(
          "pass --member with one of the archive's recordings: "
              + String.join(", ", all.subList(0, Math.min(all.size(), 20))));
    }
    String stem = chosen.get(0);
    SigmfMetadata metadata;
    try (InputStream in = entry(entries, stem + "." + META).open()) {
      metadata = new SigmfMetadata(in);
    }
    String dataset = metadata.dataset();
    String folder = stem.substring(0, stem.lastIndexOf('/') + 1);
    return new SigmfDataset(
        metadata, file, entry(entries, dataset != null ? folder + dataset : stem + "." + DATA));
  }

  private static Span entry(Map<String, Span> entries, String name) {
    Span span = entries.get(name);
    if (span == null) {
      throw new BadInputException("the archive lacks " + name + "; pack or copy it again");
    }
    return span;
  }

  /** Seeks from header to header, and keeps what comes before any damage. Nothing is unpacked. */
  private static Map<String, Span> list(Path file) throws IOException {
    Map<String, Span> entries = new LinkedHashMap<>();
    try (FileChannel channel = FileChannel.open(file)) {
      TarArchiveEntry entry;
      for (int count = 0; (entry = nextHeader(channel)) != null; count++) {
        if (count == MAX_ARCHIVE_ENTRIES) {
          throw new BadInputException(
              "the archive has over " + count + " entries; unpack it first");
        }
        long bytes = Math.min(entry.getSize(), 1L << 60);
        if (entry.isFile() && entry.getName().length() <= 1024) {
          entries.put(entry.getName(), new Span(file, channel.position(), bytes));
        }
        long padded = (bytes + TAR_BLOCK - 1) / TAR_BLOCK * TAR_BLOCK;
        channel.position(Math.min(channel.size(), channel.position() + padded));
      }
    }
    return entries;
  }

  private static @Nullable TarArchiveEntry nextHeader(FileChannel channel) {
    try {
      return new TarArchiveInputStream(bounded(channel, MAX_TAR_HEADER_BYTES), "UTF-8")
          .getNextEntry();
    } catch (IOException | IllegalArgumentException damaged) {
      return null;
    }
  }

  private static InputStream bounded(FileChannel channel, long bytes) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(Channels.newInputStream(channel))
        .setMaxCount(bytes)
        .get();
  }

  void checkHash(Consumer<String> warnings) throws IOException {
    String stated = metadata.sha512();
    if (stated != null && data.bytes() <= MAX_HASHED_BYTES) {
      try (InputStream in = data.open()) {
        if (!DigestUtils.sha512Hex(in).equalsIgnoreCase(stated)) {
          warnings.accept(
              "the samples do not match core:sha512, so they were truncated or changed");
        }
      }
    }
  }
}
