package io.coopsdr.node.config;

import io.coopsdr.phy.BadInputException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Kinds of quantity, read as people type them: {@code 2e6}, {@code 2M}, {@code 2 Msps}, {@code 915
 * MHz}, {@code 100 ms}. Letter case is ignored, so "m" is mega in a frequency and milli in a time.
 */
public enum Quantity {
  NUMBER("", "1000 or 10k", prefixed("")),
  SAMPLES("samples", "3.5 or 2k", prefixed("", "sample", "samples")),
  /** Frequencies and sample rates. */
  HERTZ("Hz", "2e6, 2M, 2 Msps or 915 MHz", prefixed("", "hz", "sps", "s/s", "sa/s", "s")),
  BITS_PER_SECOND("b/s", "500k or 1 Mb/s", prefixed("", "bps", "b/s", "bit/s")),
  SECONDS("s", "0.1, 100 ms or 2 min", times()),
  BYTES("B", "1000, 200 kB or 4 MiB", sizes()),
  DECIBELS("dB", "20 or -3 dB", Map.of("", 1.0, "db", 1.0, "dbfs", 1.0, "dbc", 1.0)),
  PPM("ppm", "-12 or 20 ppm", Map.of("", 1.0, "ppm", 1.0, "ppb", 1e-3)),
  DEGREES("deg", "2 or 2 deg", Map.of("", 1.0, "deg", 1.0, "degrees", 1.0, "°", 1.0)),
  METRES("m", "40, 40 m or 1.5 km", Map.of("", 1.0, "m", 1.0, "km", 1e3, "cm", 1e-2));

  private static final Pattern FORM =
      Pattern.compile("([+-]?(?:\\d{1,40}(?:\\.\\d{0,40})?|\\.\\d{1,40})(?:e[+-]?\\d{1,3})?)(.*)");

  private final String unit;
  private final String examples;

  @SuppressWarnings("ImmutableEnumChecker") // Map.copyOf is immutable.
  private final Map<String, Double> factors;

  Quantity(String unit, String examples, Map<String, Double> factors) {
    this.unit = unit;
    this.examples = examples;
    this.factors = Map.copyOf(factors);
  }

  private static Map<String, Double> prefixed(String... units) {
    Map<String, Double> factors = new HashMap<>();
    for (String unit : units) {
      factors.putAll(Map.of(unit, 1.0, "k" + unit, 1e3, "m" + unit, 1e6, "g" + unit, 1e9));
    }
    return factors;
  }

  private static Map<String, Double> times() {
    Map<String, Double> factors = new HashMap<>();
    factors.putAll(Map.of("", 1.0, "s", 1.0, "sec", 1.0, "seconds", 1.0, "min", 60.0, "h", 3600.0));
    factors.putAll(Map.of("ms", 1e-3, "us", 1e-6, "\u00b5s", 1e-6, "\u03bcs", 1e-6, "ns", 1e-9));
    return factors;
  }

  private static Map<String, Double> sizes() {
    Map<String, Double> factors = prefixed("", "b", "bytes");
    factors.putAll(Map.of("kib", 0x1p10, "mib", 0x1p20, "gib", 0x1p30));
    return factors;
  }

  /** The value in this quantity's base unit; always finite. */
  public double parse(String text) {
    // Word processors put in no-break spaces and a true minus sign.
    String plain = text.toLowerCase(Locale.ROOT).replace('\u2212', '-').replace("_", "");
    Matcher form = FORM.matcher(plain.replaceAll("\\h", " ").strip());
    Double factor = form.matches() ? factors.get(form.group(2).strip()) : null;
    if (factor != null) {
      double value =
          new BigDecimal(form.group(1)).multiply(BigDecimal.valueOf(factor)).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw new BadInputException(
        "cannot read '"
            + text
            + "'; write it like "
            + examples
            + (text.contains(",") ? ", with a decimal point and no commas" : ""));
  }

  /** As {@link #parse}, for a value that has to be a whole number. */
  public long parseWhole(String text) {
    double value = parse(text);
    if (value != Math.rint(value) || Math.abs(value) > 0x1p53) {
      throw new BadInputException("'" + text + "' must be a whole number below 9e15");
    }
    return (long) value;
  }

  /** A value as {@link #parse} reads it back, such as {@code 915 MHz}. */
  public String format(double value) {
    double size = Math.abs(value);
    int exponent = 0;
    if (this == HERTZ || this == BITS_PER_SECOND) {
      exponent = size >= 1e9 ? 9 : size >= 1e6 ? 6 : size >= 1e3 ? 3 : 0;
    } else if (this == SECONDS && size > 0) {
      exponent = size < 1e-3 ? -6 : size < 1 ? -3 : 0;
    }
    String prefix = "um kMG".substring(exponent / 3 + 2, exponent / 3 + 3).strip();
    BigDecimal scaled = BigDecimal.valueOf(value).movePointLeft(exponent).stripTrailingZeros();
    return (scaled.toPlainString() + " " + prefix + unit).strip();
  }

  private static <T> T forOption(ITypeConverter<T> parser, String text) throws Exception {
    try {
      return parser.convert(text);
    } catch (BadInputException e) {
      throw new TypeConversionException(Objects.toString(e.getMessage()));
    }
  }

  /** Reads a frequency or a sample rate in a picocli option. */
  public static final class Hertz implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) throws Exception {
      return forOption(HERTZ::parse, text);
    }
  }

  /** Reads a time in a picocli option. */
  public static final class Seconds implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) throws Exception {
      return forOption(SECONDS::parse, text);
    }
  }

  /** Reads a whole number, such as {@code 100k} or {@code 1e6}, in a picocli option. */
  public static final class Count implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) throws Exception {
      return forOption(NUMBER::parseWhole, text);
    }
  }
}
