package io.coopsdr.cli.experiment.internal;

import io.coopsdr.phy.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a file from getting the name of a format that it does not hold. */
public final class FileKinds {
  private static final Set<String> KNOWN =
      Set.of(
          "csv", "docx", "eps", "gif", "gz", "h5", "html", "jpeg", "jpg", "json", "jsonl", "mat",
          "md", "npy", "npz", "ods", "parquet", "pdf", "png", "ps", "svg", "tex", "tif", "tiff",
          "tsv", "webp", "xls", "xlsx", "zip");

  private FileKinds() {}

  /** Whether a name ends with a dot and this extension, in any letter case. */
  public static boolean is(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  /** Refuses a name that ends like a well-known format other than those that an option writes. */
  public static void check(Path file, String option, String... extensions) {
    List<String> written = List.of(extensions);
    for (String kind : KNOWN) {
      if (is(file, kind) && !written.contains(kind)) {
        throw new BadInputException(
            "%s writes %s, not %s; end its name with %s"
                .formatted(
                    option,
                    anyOf(written.stream().map(each -> each.toUpperCase(Locale.ROOT))),
                    kind.toUpperCase(Locale.ROOT),
                    anyOf(written.stream().map(each -> "." + each))));
      }
    }
  }

  private static String anyOf(Stream<String> words) {
    return words.collect(Collectors.joining(", ")).replaceFirst(", ([^,]*)$", " or $1");
  }
}
