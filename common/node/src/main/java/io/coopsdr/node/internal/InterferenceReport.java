package io.coopsdr.node.internal;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.sync.Interference;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Interference in the user's units: as an event's entry, and in words. */
public final class InterferenceReport {
  /** Above this duty, it is simply there. */
  private static final double ALWAYS = 0.95;

  private InterferenceReport() {}

  public static ObjectNode json(Interference found, double sampleRateHz) {
    ObjectNode entry =
        JsonNodeFactory.instance
            .objectNode()
            .put("kind", found.kind().name().toLowerCase(Locale.ROOT));
    if (found.kind() == Interference.Kind.CLICKS) {
      entry.put("length_samples", rounded(found.duty() / found.rate(), 1));
    } else {
      entry
          .put("offset_hz", Math.round(found.centre() * sampleRateHz))
          .put("width_hz", Math.round(found.width() * sampleRateHz))
          .put("duty", rounded(found.duty(), 3));
    }
    return entry
        .put("level_db", rounded(10 * Math.log10(found.power()), 1))
        .put("over_noise_db", rounded(10 * Math.log10(found.power() / found.noisePower()), 1))
        .put("per_second", rounded(found.rate() * sampleRateHz, 2));
  }

  public static String text(Interference found, double sampleRateHz) {
    return text(json(found, sampleRateHz));
  }

  /** Such as "a neighbour at +940 kHz, 76 kHz wide, 45 dB over the noise". */
  public static String text(JsonNode entry) {
    double offsetHz = entry.path("offset_hz").asDouble();
    String at = " at " + (offsetHz > 0 ? "+" : "") + hertz(offsetHz, 4);
    String wide = ", " + hertz(entry.path("width_hz").asDouble(), 2) + " wide";
    String often = digits(entry.path("per_second").asDouble(), 2).toPlainString();
    String what =
        switch (entry.path("kind").asText()) {
          case "clicks" ->
              often
                  + " clicks a second, "
                  + entry.path("length_samples").asText()
                  + " samples long";
          case "tone" -> "a tone" + at;
          case "neighbour" -> "a neighbour" + at + wide;
          default -> "a narrow signal" + at + wide;
        };
    String strength =
        entry.path("over_noise_db").isNumber()
            ? Math.round(entry.path("over_noise_db").asDouble()) + " dB over the noise"
            : Math.round(entry.path("level_db").asDouble()) + " dB of full scale";
    double duty = entry.path("duty").asDouble(1);
    String when =
        duty > ALWAYS
            ? ""
            : ", seen "
                + digits(100 * duty, 2).toPlainString()
                + "% of the time in "
                + often
                + " bursts a second";
    return what + ", " + strength + when;
  }

  private static String hertz(double value, int digits) {
    return Quantity.HERTZ.format(digits(value, digits).doubleValue());
  }

  private static BigDecimal digits(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
  }
}
