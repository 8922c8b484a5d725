package io.coopsdr.radio.recording;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** What recorders put in the name of a file that has no header, or in a side file. */
final class FileNames {
  private static final String NUMBER = "(?<!\\d\\.?)(\\d{1,12}(?:\\.\\d{1,9})?(?:e\\+?\\d\\d?)?)";
  private static final Pattern GQRX =
      Pattern.compile("gqrx_\\d{8}_\\d{6}_(\\d{1,12})_(\\d{1,12})_fc");
  private static final Pattern FREQUENCY = Pattern.compile("(?i)" + NUMBER + "([kmg]?)hz");
  private static final Pattern RATE = Pattern.compile("(?i)" + NUMBER + "([kmg]?)sps");
  private static final Pattern BARE_MEGA = Pattern.compile("(?i)" + NUMBER + "(m)(?![a-z\\d])");
  private static final Pattern BARE_KILO = Pattern.compile("(?i)" + NUMBER + "(k)(?![a-z\\d])");
  private static final Pattern RTL_433 = Pattern.compile("(?i)g\\d+_.*|.*\\.cu8");
  private static final Pattern UTC_TIME =
      Pattern.compile("(?:gqrx_|HackRF_|SDRSharp_)(\\d{8}_\\d{6})");

  /** The lowest frequency of an RTL-SDR, and above any rate that a name is likely to mean. */
  private static final double MIN_TUNING_HZ = 24e6;

  private static final int MAX_SIDE_FILE_BYTES = 4096;

  private FileNames() {}

  /** In lower case and without the dot; empty if there is none. */
  static String extension(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** The name without its extension. */
  static String stem(Path file) {
    String name = name(file);
    return name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  static Path withExtension(Path file, String extension) {
    return file.resolveSibling(stem(file) + "." + extension);
  }

  /** The file whose name is this one's with a further extension. */
  static Path beside(Path file, String extension) {
    return file.resolveSibling(name(file) + "." + extension);
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** The type that the name states, if any. */
  static @Nullable SampleFormat format(Path file) {
    return SampleFormat.lookUp(extension(file))
        .orElse(GQRX.matcher(name(file)).find() ? SampleFormat.CF32_LE : null);
  }

  /** The rate, frequency and time that the name or a PortaPack side file states. */
  static RecordingInfo info(Path file) throws IOException {
    String name = name(file);
    Double rateHz = quantity(RATE.matcher(name));
    Double centreHz = quantity(FREQUENCY.matcher(name));
    // rtl_433 writes 433.92M_250k. Alone, 20M or 100k is as likely a rate or a count of samples.
    Double mega = quantity(BARE_MEGA.matcher(name));
    Double kilo = quantity(BARE_KILO.matcher(name));
    if (rateHz == null
        && kilo != null
        && (RTL_433.matcher(name).matches()
            || centreHz != null
            || (mega != null && mega >= MIN_TUNING_HZ))) {
      rateHz = kilo;
      centreHz = centreHz != null ? centreHz : mega;
    }
    Matcher gqrx = GQRX.matcher(name);
    if (gqrx.find()) {
      centreHz = Double.valueOf(gqrx.group(1));
      rateHz = Double.valueOf(gqrx.group(2));
    } else if (List.of("c16", "c8").contains(extension(file))) {
      String side = portaPackSideFile(file);
      rateHz = setting(side, "sample_rate", rateHz);
      centreHz = setting(side, "center_frequency", centreHz);
    }
    return new RecordingInfo(
        SampleFormat.CF32_LE, rateHz != null && rateHz > 0 ? rateHz : null, centreHz, time(name));
  }

  private static @Nullable Double quantity(Matcher match) {
    if (!match.find()) {
      return null;
    }
    String prefix = match.group(2).toLowerCase(Locale.ROOT);
    int exponent = prefix.isEmpty() ? 0 : 3 * ("kmg".indexOf(prefix) + 1);
    return new BigDecimal(match.group(1)).scaleByPowerOfTen(exponent).doubleValue();
  }

  private static String portaPackSideFile(Path file) throws IOException {
    for (String extension : List.of("TXT", "txt")) {
      Path side = withExtension(file, extension);
      if (Files.isRegularFile(side)) {
        try (InputStream in = Files.newInputStream(side)) {
          char[] text = new char[MAX_SIDE_FILE_BYTES];
          return new String(text, 0, IOUtils.read(TextLines.decode(in), text));
        }
      }
    }
    return "";
  }

  private static @Nullable Double setting(String text, String key, @Nullable Double otherwise) {
    Matcher line =
        Pattern.compile("(?im)^\\h*" + key + "\\h*=\\h*[\"']?(\\d{1,12})[\"']?\\h*([#;].*)?$")
            .matcher(text);
    return line.find() ? Double.valueOf(line.group(1)) : otherwise;
  }

  private static @Nullable Instant time(String name) {
    Matcher time = UTC_TIME.matcher(name);
    try {
      return time.find()
          ? LocalDateTime.parse(time.group(1), DateTimeFormatter.ofPattern("yyyyMMdd_HHmmss"))
              .toInstant(ZoneOffset.UTC)
          : null;
    } catch (DateTimeException e) {
      return null; // Digits that only look like a date say nothing about the samples.
    }
  }
}
