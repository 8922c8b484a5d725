package io.coopsdr.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Scheme;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** Each mode's speed, and the SNR that it was measured to need. */
public final class ModeTable {
  /** The output of {@code coopsdr study modes --json}. */
  private static final String THRESHOLDS = "mode-thresholds.jsonl";

  /**
   * A mode on a link of so many relays.
   *
   * @param bitsPerSample payload bits of a long frame, with pilots and without the preamble
   * @param snrDb for 10% frame error on the simulator's default links; NaN if it was not measured
   */
  public record Row(Scheme scheme, int relays, Mode mode, double bitsPerSample, double snrDb) {}

  private ModeTable() {}

  public static List<Row> of(Scheme scheme, int relays) {
    AirConfig config = new AirConfig(scheme, relays);
    FrameCodecs codecs = new FrameCodecs(config);
    List<JsonNode> measured = thresholds();
    return scheme.modes().stream()
        .map(
            mode ->
                new Row(
                    scheme,
                    relays,
                    mode,
                    codecs.of(FrameFormat.of(config.withMode(mode.number()))).codedBitsPerSample()
                        * mode.codeRate().value(),
                    snrDb(measured, scheme, relays, mode)))
        .toList();
  }

  private static double snrDb(List<JsonNode> measured, Scheme scheme, int relays, Mode mode) {
    return measured.stream()
        .filter(row -> row.path("scheme").asText().equals(scheme.name()))
        .filter(row -> row.path("relays").asInt() == relays)
        .filter(row -> row.path("mode").asInt() == mode.number())
        .mapToDouble(row -> row.path("snr_db").asDouble(Double.NaN))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static List<JsonNode> thresholds() {
    try (InputStream in = Objects.requireNonNull(ModeTable.class.getResourceAsStream(THRESHOLDS))) {
      return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(in).readAll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
