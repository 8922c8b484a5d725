package io.coopsdr.cli.experiment.internal;

import io.coopsdr.phy.BadInputException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;

/** Keeps a file from getting the name of a format that it does not hold. */
public final class FileKinds {
  private static final Set<String> KNOWN =
      Set.of(
          "csv", "docx", "eps", "gif", "gz", "h5", "html", "jpeg", "jpg", "json", "jsonl", "mat",
          "md", "npy", "npz", "ods", "parquet", "pdf", "png", "ps", "svg", "tex", "tif", "tiff",
          "tsv", "webp", "xls", "xlsx", "zip");

  private FileKinds() {}

  /** Refuses a name that ends like a well-known format other than {@code extension}. */
  public static void check(Path file, String option, String extension) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    String own = name.substring(name.lastIndexOf('.') + 1);
    if (name.contains(".") && !own.equals(extension) && KNOWN.contains(own)) {
      throw new BadInputException(
          "%s writes %s, not %s; end its name with .%s"
              .formatted(
                  option,
                  extension.toUpperCase(Locale.ROOT),
                  own.toUpperCase(Locale.ROOT),
                  extension));
    }
  }
}
