package io.coopsdr.node.internal;

import io.coopsdr.node.radio.Backend;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Scheme;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/**
 * The user's jars and folders, which the launchers put on the class path. Java passes over an entry
 * that it cannot use without a word, so that is looked for here.
 */
public final class Plugins {
  private static final String VARIABLE = "COOPSDR_PLUGINS";
  private static final List<String> LISTS =
      Stream.of(Scheme.class, Backend.class)
          .map(service -> "META-INF/services/" + service.getName())
          .toList();

  private Plugins() {}

  /** Refuses a {@code COOPSDR_PLUGINS} that does not bring what its user expects. */
  public static void check() {
    String path = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
    List<String> entries =
        Stream.of(path.split(File.pathSeparator, -1)).filter(entry -> !entry.isEmpty()).toList();
    if (entries.isEmpty()) {
      return;
    }
    try {
      boolean found = false;
      for (String entry : entries) {
        found |= listsPlugin(entry);
      }
      if (!found) {
        throw new BadInputException(
            "%s names %s, where no scheme or radio is listed; a plugin needs the file %s"
                .formatted(VARIABLE, path, String.join(" or ", LISTS)));
      }
      for (String list : LISTS) {
        checkListedOnce(list);
      }
    } catch (IOException e) {
      throw new BadInputException(VARIABLE + " names what cannot be read: " + e.getMessage(), e);
    }
  }

  private static boolean listsPlugin(String entry) throws IOException {
    Path path = Path.of(entry.replaceFirst("(?<=^|[/\\\\])\\*$", ""));
    if (!Files.exists(path)) {
      throw new BadInputException(VARIABLE + " names " + entry + ", which is no file or folder");
    } else if (!Files.isDirectory(path)) {
      return jarListsPlugin(path);
    }
    List<Path> jars;
    try (Stream<Path> files = Files.list(path)) {
      jars =
          files.filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar")).toList();
    }
    boolean found = LISTS.stream().map(path::resolve).anyMatch(Files::exists);
    if (!found && jars.isEmpty() && Files.exists(path.resolve("pom.xml"))) {
      throw new BadInputException(
          "%s names %s, which holds sources; run mvn package there, and name %s"
              .formatted(VARIABLE, entry, path.resolve("target")));
    }
    for (Path jar : jars) {
      found |= jarListsPlugin(jar);
    }
    return found;
  }

  private static boolean jarListsPlugin(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return LISTS.stream().map(zip::getEntry).anyMatch(Objects::nonNull);
    } catch (IOException e) {
      throw new IOException(jar + " is not a jar (" + e.getMessage() + ")", e);
    }
  }

  /** Of two versions of a plugin, Java would take whichever comes first. */
  private static void checkListedOnce(String list) throws IOException {
    Map<String, String> homes = new HashMap<>();
    for (URL url : Collections.list(Plugins.class.getClassLoader().getResources(list))) {
      String home = readable(url.toString().replaceFirst("!?/META-INF/services/[^/]*$", ""));
      try (InputStream in = url.openStream()) {
        for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\R", -1)) {
          String provider = line.replaceFirst("#.*", "").strip();
          String other = provider.isEmpty() ? null : homes.put(provider, home);
          if (other != null && !other.equals(home)) {
            throw new BadInputException(
                "%s is in both %s and %s; keep one".formatted(provider, other, home));
          }
        }
      }
    }
  }

  /** Whether a scheme or back end comes from somewhere else than coopsdr's own. */
  public static boolean isPlugin(Object provider) {
    Class<?> service = provider instanceof Scheme ? Scheme.class : Backend.class;
    return !home(provider.getClass()).equals(home(service));
  }

  /** The jar or folder that a class was loaded from. */
  public static String home(Class<?> type) {
    var source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : readable(String.valueOf(source.getLocation()));
  }

  private static String readable(String url) {
    return URLDecoder.decode(
        url.replaceFirst("^(jar:)?file:", "").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
