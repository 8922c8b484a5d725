package io.coopsdr.node.config;

import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads a configuration file as editors save it, and names the line of each mistake. */
final class ConfigReader {
  private static final int MAX_FILE_BYTES = 256 * 1024;
  private static final int MAX_DEPTH = 16;

  /** A string or a comment. No closing quote is required, so that one pass over the text does. */
  private static final Pattern NOT_STRUCTURE =
      Pattern.compile(
          String.join(
              "|",
              "\"{3}(?:[^\"\\\\]++|(?s:\\\\.)|\"(?!\"\"))*+\"{0,5}",
              "'{3}(?:[^']++|'(?!''))*+'{0,5}",
              "\"(?:[^\"\\\\\n]++|\\\\.)*+\"?",
              "'[^'\n]*+'?",
              "#[^\n]*+"));

  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x01-\\x7f]");
  private static final Pattern DEEP_KEY = Pattern.compile("(?:\\.[\\w \t-]++){" + MAX_DEPTH + "}");

  private ConfigReader() {}

  static Config read(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder; name a TOML file");
    }
    String text = decode(readBytes(file, "configuration"), file);
    return read(text, file.toString(), file.toAbsolutePath().resolveSibling(""));
  }

  /** A file's text as one line, so that it gives the same secret however it was saved. */
  static String readSecret(Path file) {
    String secret = decode(readBytes(file, "key"), file).replace('\u00a0', ' ');
    if (secret.isBlank()) {
      throw new BadInputException(file + " holds no key; 'openssl rand -hex 16' makes one");
    }
    return secret.lines().map(String::strip).collect(Collectors.joining());
  }

  private static byte[] readBytes(Path file, String what) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_FILE_BYTES + 1);
    } catch (IOException e) {
      throw new BadInputException("cannot read the " + what + " " + Program.describe(e), e);
    }
    if (bytes.length > MAX_FILE_BYTES) {
      throw new BadInputException(file + " is over 256 KiB, too large for a " + what);
    }
    return bytes;
  }

  private static String decode(byte[] bytes, Path file) {
    try {
      String text = charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      // A legacy code page cannot be identified, but in comments its letters do not matter.
      String text = new String(bytes, StandardCharsets.ISO_8859_1);
      String settings =
          text.replaceAll("(?md)^((?:[^#\"'\n]++|\"[^\"\n]*\"|'[^'\n]*')*+)#.*$", "$1");
      Matcher foreign = NOT_ASCII.matcher(settings);
      if (!foreign.find()) {
        return settings;
      }
      throw new BadInputException(
          "%s is not UTF-8 or UTF-16 text, from line %d; save it as UTF-8"
              .formatted(file, settings.substring(0, foreign.end()).lines().count()),
          e);
    }
  }

  /** By the byte-order mark, or else by the zero bytes of the first, ASCII, character. */
  private static Charset charsetOf(byte[] bytes) {
    int head = bytes.length < 4 ? 0x20202020 : ByteBuffer.wrap(bytes).getInt();
    if (head >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    } else if ((head & 0xffff) == 0) {
      return Charset.forName("UTF-32LE");
    } else if (head >>> 16 == 0xfeff || head >>> 24 == 0) {
      return StandardCharsets.UTF_16BE;
    } else if (head >>> 16 == 0xfffe || (head & 0xff0000) == 0) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  static Config read(String text, String origin, Path folder) {
    String lines = text.replaceAll("\r+\n?", "\n").replace('\u00a0', ' ');
    TomlParseResult toml = parse(lines, origin);
    Object version = toml.get("version");
    if (version != null && !version.toString().equals(Integer.toString(Config.VERSION))) {
      throw new BadInputException(
          origin + " has version " + version + "; this coopsdr reads version " + Config.VERSION);
    }
    Config config = Config.defaults();
    for (Map.Entry<List<String>, Object> entry : toml.entryPathSet()) {
      String name = Sections.canonical(String.join(".", entry.getKey()));
      try {
        if (config.given().containsKey(name)) {
          throw new BadInputException(name + " is set twice; remove one");
        } else if (!name.equals("version")) {
          config = withValue(config, name, textOf(entry.getValue(), name), folder);
        }
      } catch (BadInputException e) {
        TomlPosition position = toml.inputPositionOf(entry.getKey());
        String where = position == null ? origin : origin + " line " + position.line();
        throw new BadInputException(where + ": " + e.getMessage(), e);
      }
    }
    return config;
  }

  private static Config withValue(Config config, String name, String value, Path folder) {
    Config next = config.with(name, value);
    boolean isFile = Sections.keyOf(name).kind() == Key.Kind.PATH && !value.matches("-?");
    return isFile ? config.with(name, folder.resolve(Key.parsePath(value)).toString()) : next;
  }

  private static TomlParseResult parse(String text, String origin) {
    checkDepth(text, origin);
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      int number = error.position().line();
      String line = text.lines().skip(number - 1L).findFirst().orElse("");
      // The parser's message quotes the text at which it stopped.
      String fault =
          Secrets.mayBeIn(line)
              ? "cannot read this secret; set it once, in straight quotes, as in key = 'two words'"
              : error.getMessage() + cure(line);
      throw new BadInputException(origin + " line " + number + ": " + fault);
    }
    return toml;
  }

  private static String cure(String line) {
    if (line.matches("[^=#]+=\\s*[^\\s\"'\\[{].*")) {
      return "; words and units go in straight quotes, as in sample_rate = \"2 Msps\"";
    } else if (line.strip().startsWith("```")) {
      return "; remove the ``` lines that came with a pasted example";
    }
    return line.contains("\\") ? "; put a path with backslashes in 'single quotes'" : "";
  }

  private static void checkDepth(String text, String origin) {
    String structure = NOT_STRUCTURE.matcher(text).replaceAll("s");
    int depth = 0;
    for (int n = 0; n < structure.length(); n++) {
      char c = structure.charAt(n);
      depth += c == '[' || c == '{' ? 1 : (c == ']' || c == '}') && depth > 0 ? -1 : 0;
      if (depth > MAX_DEPTH) {
        throw new BadInputException(origin + " nests brackets more than " + MAX_DEPTH + " deep");
      }
    }
    if (DEEP_KEY.matcher(structure).find()) {
      throw new BadInputException(origin + " nests tables more than " + MAX_DEPTH + " deep");
    }
  }

  private static String textOf(Object value, String name) {
    if (value instanceof TomlArray array) {
      return array.toList().stream()
          .map(item -> textOf(item, name))
          .collect(Collectors.joining(", "));
    } else if (value instanceof TomlTable) {
      throw new BadInputException("'" + name + "' is a list of tables; use single brackets");
    }
    return value.toString();
  }
}
