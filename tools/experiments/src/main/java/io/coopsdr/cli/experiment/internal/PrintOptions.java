package io.coopsdr.cli.experiment.internal;

import io.coopsdr.lab.internal.Drawing;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The option of every command that draws for print. */
public final class PrintOptions {
  private static final double MIN_MM = 50;
  private static final double MAX_MM = 400;

  @Option(
      names = "--figure-width",
      paramLabel = "LENGTH",
      converter = Length.class,
      description =
          "The width in mm, cm, in or pt at which PDF and SVG figures have 8-point text (default: 3.5in).")
  private double widthMm = Drawing.COLUMN_MM;

  public ResultFiles files(boolean force, PrintWriter err) {
    return new ResultFiles(force, widthMm, err);
  }

  static final class Length implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      Matcher length =
          Pattern.compile("(\\d+\\.?\\d*) *(mm|cm|in|pt)")
              .matcher(text.strip().toLowerCase(Locale.ROOT));
      double mm = 0;
      if (length.matches()) {
        double unitMm =
            switch (length.group(2)) {
              case "cm" -> 10;
              case "in" -> 25.4;
              case "pt" -> 25.4 / 72.27; // TeX's, in which it tells a column's width.
              default -> 1;
            };
        mm = Double.parseDouble(length.group(1)) * unitMm;
      }
      if (mm < MIN_MM || mm > MAX_MM) {
        throw new TypeConversionException(
            "'" + text + "' is no length from 50mm to 400mm; write it as 89mm, 3.5in or 252pt");
      }
      return mm;
    }
  }
}
